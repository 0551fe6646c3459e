shackctl_sources += files('commands.c', 'local.c')
