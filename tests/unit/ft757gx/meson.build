unit_tests += {
  'ft757gx_frames': files('test_frames.c', 'fixture.c'),
  'ft757gx_functions': files('test_functions.c'),
  'ft757gx_kenwood': files('test_kenwood.c', 'fixture.c'),
  'ft757gx_knob': files('test_knob.c'),
  'ft757gx_simulator': files('test_simulator.c'),
  'ft757gx_update': files('test_update.c'),
  'hex': files('test_hex.c'),
}
