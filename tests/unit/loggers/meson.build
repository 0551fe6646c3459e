unit_tests += {
  'flrig': files('test_flrig.c'),
  'ts2000': files('test_ts2000.c'),
}
