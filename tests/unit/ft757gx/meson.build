unit_tests += {
  'ft757gx_frames': files('test_frames.c', 'fixture.c'),
  'ft757gx_kenwood': files('test_kenwood.c', 'fixture.c'),
  'ft757gx_simulator': files('test_simulator.c'),
  'hex': files('test_hex.c'),
}
