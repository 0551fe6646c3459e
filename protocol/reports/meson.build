protocol_sources += files('endpoint.c', 'n1mm.c', 'pace.c', 'tuning.c', 'wavelog.c')
