daemon_sources += files(
  'bank.c',
  'edits.c',
  'feature.c',
  'import.c',
  'keeper.c',
  'queries.c',
  'swap.c',
)
