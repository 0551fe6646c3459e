protocol_sources += files('code.c', 'methods.c')
