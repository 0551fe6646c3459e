unit_tests += {
  'n1mm': files('test_n1mm.c'),
  'wavelog': files('test_wavelog.c'),
}
