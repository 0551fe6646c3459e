protocol_sources += files('ftplus.c', 'hex.c', 'hex_write.c')
