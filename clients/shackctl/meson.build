shackctl_sources = files(
  'command.c',
  'dial.c',
  'direct.c',
  'fields.c',
  'files.c',
  'keying.c',
  'looking.c',
  'options.c',
  'order.c',
  'session.c',
  'stepping.c',
  'table.c',
  'tcp_link.c',
  'tuning.c',
  'wording.c',
)

subdir('beacons')
subdir('eprom')
subdir('firmware')
subdir('lines')
subdir('memories')
subdir('morse')
subdir('scanning')
subdir('doctor')
subdir('tunnel')
subdir('tokens')

shackctl = executable(
  'shackctl',
  ['main.c', shackctl_sources],
  dependencies: protocol,
  c_args: strict,
  install: true,
)
