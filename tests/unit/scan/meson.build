unit_tests += {
  'scan': files('fixture.c', 'test_scan.c'),
  'scan_endings': files('fixture.c', 'test_endings.c'),
  'scan_sources': files('fixture.c', 'test_sources.c'),
}
