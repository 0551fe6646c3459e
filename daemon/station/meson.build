daemon_sources += files('rig.c', 'trace.c')
