daemon_sources += files('clock.c', 'log.c')

# The real clock, log, disk and devices.

daemon_sources += files('failsafe.c', 'log_writer.c', 'loop_clock.c', 'state_dir.c')
