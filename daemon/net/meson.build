daemon_sources += files(
  'connection.c',
  'json_session.c',
  'own_vfo.c',
  'rigctld_session.c',
  'server.c',
  'session.c',
  'subscribers.c',
)
