daemon_sources += files('front_end.c', 'kenwood_session.c', 'virtual_port.c')
