protocol_sources += files('methods.c', 'vcd.c')
