backend_sources += files(
  'abilities.c',
  'driver.c',
  'model.c',
  'relay.c',
  'remote.c',
  'reply.c',
  'sim.c',
)
