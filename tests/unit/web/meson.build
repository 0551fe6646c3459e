unit_tests += {
  'origin': files('test_origin.c'),
  'turnstile': files('test_turnstile.c', '../keyer/fixture.c'),
}
