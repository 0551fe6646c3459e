daemon_sources += files('flrig_session.c', 'lease.c', 'promise.c')
