daemon_sources += files('feature.c')
