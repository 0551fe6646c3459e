daemon_sources += files(
  'admission.c',
  'berths.c',
  'features.c',
  'guard.c',
  'keepsakes.c',
  'kept_file.c',
  'moves.c',
  'queue.c',
  'radio.c',
  'saver.c',
  'station.c',
  'station_lines.c',
  'store.c',
  'stored_dial.c',
  'trace.c',
  'tx_log.c',
)

subdir('correction')
subdir('keyer')
subdir('lines')
subdir('memory')
subdir('pattern')
subdir('rig')
subdir('scan')
subdir('sequencer')
