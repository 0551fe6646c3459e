daemon_sources += files('clock.c', 'log.c', 'sim_host.c', 'sim_wire.c')

# The real clock, log, disk and devices.

daemon_sources += files('failsafe.c', 'hang_watch.c', 'log_writer.c', 'loop_clock.c', 'state_dir.c')
daemon_sources += files(
  'errand.c',
  'fd_watch.c',
  'gpio_bank.c',
  'gpio_find.c',
  libgpiod.version().version_compare('>= 2') ? 'gpio_v2.c' : 'gpio_v1.c',
  'hardware.c',
  'lock_holder.c',
  'look_up.c',
  'open_error.c',
  'port_gate.c',
  'pseudo_terminal.c',
  'serial.c',
  'tcp_wire.c',
  'tty.c',
)
