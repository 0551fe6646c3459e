shackctl_sources = files(
  'command.c',
  'dial.c',
  'direct.c',
  'fields.c',
  'files.c',
  'heartbeat_link.c',
  'keying.c',
  'looking.c',
  'options.c',
  'order.c',
  'session.c',
  'socket_link.c',
  'stepping.c',
  'table.c',
  'tuning.c',
  'wording.c',
)

subdir('beacons')
subdir('eprom')
subdir('firmware')
subdir('lines')
subdir('memories')
subdir('morse')
subdir('remote')
subdir('scanning')
subdir('doctor')
subdir('tunnel')
subdir('tokens')

shackctl = executable(
  'shackctl',
  ['main.c', shackctl_sources],
  dependencies: [protocol, openssl, threads],
  c_args: strict,
  install: true,
)
