protocol_sources += files('hex.c', 'hex_write.c')
