unit_tests += {
  'lines': files('test_lines.c'),
}
