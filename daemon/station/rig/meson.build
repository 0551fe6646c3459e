daemon_sources += files('facts.c', 'lines.c', 'port.c', 'rig.c')
