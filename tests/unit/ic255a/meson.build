unit_tests += {
  'ic255a_bus': files('test_bus.c'),
  'ic255a_driver': files('test_driver.c'),
  'ic255a_sim': files('test_sim.c'),
}
