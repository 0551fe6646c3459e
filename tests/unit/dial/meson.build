unit_tests += {
  'correction': files('test_correction.c'),
  'inhibit': files('test_inhibit.c'),
  'stepping': files('test_stepping.c'),
}
