shackctl_sources = files(
  'shackctl/command.c',
  'shackctl/dial.c',
  'shackctl/direct.c',
  'shackctl/fields.c',
  'shackctl/keying.c',
  'shackctl/looking.c',
  'shackctl/options.c',
  'shackctl/order.c',
  'shackctl/session.c',
  'shackctl/table.c',
  'shackctl/tcp_link.c',
  'shackctl/tuning.c',
  'shackctl/wording.c',
)

shackctl = executable(
  'shackctl',
  ['shackctl/main.c', shackctl_sources],
  dependencies: protocol,
  c_args: strict,
  install: true,
)
