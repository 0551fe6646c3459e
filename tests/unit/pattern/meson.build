unit_tests += {
  'pattern_beacons': files('test_beacons.c'),
  'pattern_script': files('test_script.c'),
  'pattern_timer': files('test_timer.c', 'fixture.c'),
  'pattern_wspr_on_air': files('test_wspr_on_air.c', 'fixture.c'),
  'pattern_wspr_slots': files('test_wspr_slots.c', 'fixture.c'),
}
