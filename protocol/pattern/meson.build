protocol_sources += files(
  'beacon.c',
  'describe.c',
  'drawing.c',
  'export.c',
  'hell.c',
  'methods.c',
  'pattern.c',
  'script.c',
  'slow_morse.c',
  'wspr.c',
)
