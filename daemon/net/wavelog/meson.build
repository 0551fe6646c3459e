daemon_sources += files('exchange.c', 'front_end.c', 'trust.c')
