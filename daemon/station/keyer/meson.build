daemon_sources += files('backlog.c', 'feature.c', 'keyer.c', 'rhythm.c')
