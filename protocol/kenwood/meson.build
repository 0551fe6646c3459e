protocol_sources += files('ts2000.c')
