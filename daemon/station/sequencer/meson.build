daemon_sources += files('keying.c', 'sequencer.c', 'tuning.c')
