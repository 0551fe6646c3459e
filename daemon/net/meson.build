daemon_sources += files(
  'binding.c',
  'client_socket.c',
  'connection.c',
  'fd_budget.c',
  'front_ends.c',
  'json_session.c',
  'own_vfo.c',
  'relay.c',
  'rigctld_session.c',
  'server.c',
  'session.c',
  'subscribers.c',
)

subdir('access')
subdir('flrig')
subdir('kenwood')
subdir('n1mm')
subdir('wavelog')
subdir('web')
