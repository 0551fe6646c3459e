daemon_sources += files(
  'admission.c',
  'dial.c',
  'features.c',
  'guard.c',
  'kept_file.c',
  'moves.c',
  'queue.c',
  'radio.c',
  'rig.c',
  'sequencer.c',
  'station.c',
  'store.c',
  'stored_dial.c',
  'trace.c',
)

subdir('correction')
subdir('keyer')
subdir('lines')
subdir('memory')
subdir('pattern')
subdir('scan')
