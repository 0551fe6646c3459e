unit_tests += {
  'station_guard': files('test_guard.c'),
  'station_reload': files('test_reload.c'),
  'station_sessions': files('test_sessions.c'),
  'station_store': files('test_store.c'),
  'station_tuning': files('test_tuning.c'),
  'station_unkey': files('test_unkey.c'),
}
