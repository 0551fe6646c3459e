daemon_sources += files('clock.c', 'log.c')
