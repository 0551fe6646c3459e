daemon_sources += files('feature.c', 'marker.c', 'output.c', 'runner.c')
