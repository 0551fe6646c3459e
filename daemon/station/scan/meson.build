daemon_sources += files(
  'activity.c',
  'feature.c',
  'home.c',
  'kept_lock_outs.c',
  'lock_outs.c',
  'plan.c',
  'scanner.c',
  'sources.c',
)
