unit_tests += {
  'morse_code': files('test_code.c'),
}
