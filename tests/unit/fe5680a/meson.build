unit_tests += {
  'fe5680a_station': files('test_station.c'),
}
