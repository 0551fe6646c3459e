daemon_sources += files(
  'ask.c',
  'diagnosis.c',
  'doctor.c',
  'examine.c',
  'holders.c',
  'pin_checks.c',
  'places.c',
  'port_checks.c',
  'probe.c',
)
