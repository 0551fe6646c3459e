unit_tests += {
  'access_matrix': files('test_matrix.c', 'guarded.c'),
  'access_rules': files('test_rules.c', 'guarded.c'),
  'access_tokens': files('test_tokens.c', 'guarded.c'),
}
