daemon_sources += files('correction.c', 'feature.c')
