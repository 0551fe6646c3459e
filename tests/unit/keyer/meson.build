unit_tests += {
  'morse_code': files('test_code.c'),
  'keyer': files('fixture.c', 'test_keyer.c'),
  'keyer_radios': files('fixture.c', 'test_radios.c'),
}
