daemon_sources += files(
  'dial.c',
  'guard.c',
  'queue.c',
  'radio.c',
  'rig.c',
  'sequencer.c',
  'station.c',
  'store.c',
  'stored_dial.c',
  'trace.c',
)
