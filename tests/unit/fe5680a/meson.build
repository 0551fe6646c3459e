unit_tests += {
  'fe5680a_driver': files('test_driver.c'),
  'fe5680a_formats': files('test_formats.c'),
  'fe5680a_sim': files('test_sim.c'),
  'fe5680a_station': files('test_station.c'),
}
