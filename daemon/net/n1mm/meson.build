daemon_sources += files('front_end.c')
