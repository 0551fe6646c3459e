daemon_sources += files('access.c')
