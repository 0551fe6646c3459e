daemon_sources += files('errand.c', 'exchange.c', 'front_end.c', 'look_up.c', 'trust.c')
