unit_tests += {
  'station_store': files('test_store.c'),
}
