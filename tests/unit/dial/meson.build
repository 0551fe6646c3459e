unit_tests += {
  'correction': files('test_correction.c'),
  'stepping': files('test_stepping.c'),
}
