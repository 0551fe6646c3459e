shackctl_sources += files('checksum.c', 'commands.c', 'formats.c')
