shackctl_sources += files(
  'asking.c',
  'commands.c',
  'dialler.c',
  'hosts.c',
  'remote.c',
  'target.c',
  'tls.c',
  'websocket.c',
)
