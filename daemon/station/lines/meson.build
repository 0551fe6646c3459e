daemon_sources += files('feature.c', 'names.c', 'recording.c')
