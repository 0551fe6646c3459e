executable(
  'shacksim',
  files('cable.c', 'console.c', 'gpio_sim.c', 'help.c', 'main.c', 'options.c', 'probe.c', 'pty.c'),
  dependencies: daemon,
  c_args: strict,
  install: true,
)
