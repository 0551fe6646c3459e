unit_tests += {
  'chirp': files('test_chirp.c'),
  'memories': files('test_memories.c'),
}
