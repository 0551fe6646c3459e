unit_tests += {
  'fs5000_driver': files('fixture.c', 'test_driver.c'),
  'fs5000_profile': files('fixture.c', 'test_profile.c'),
  'fs5000_sim': files('test_sim.c'),
  'fs5000_station': files('fixture.c', 'test_station.c'),
}
