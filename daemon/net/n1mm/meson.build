daemon_sources += files('destination.c', 'front_end.c')
