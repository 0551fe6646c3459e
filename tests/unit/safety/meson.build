unit_tests += {
  'safety_backstops': files('matrix.c', 'test_backstops.c'),
  'safety_endings': files('matrix.c', 'test_endings.c'),
  'safety_last_words': files('test_last_words.c'),
  'safety_return': files('test_return.c'),
}
