unit_tests += {
  'freq': files('test_freq.c'),
  'json_requests': files('test_json.c'),
  'rigctld_requests': files('test_rigctld.c'),
}
