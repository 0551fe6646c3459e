daemon_sources += files(
  'activity.c',
  'feature.c',
  'home.c',
  'lock_outs.c',
  'plan.c',
  'scanner.c',
  'sources.c',
)
