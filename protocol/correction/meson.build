protocol_sources += files('methods.c')
