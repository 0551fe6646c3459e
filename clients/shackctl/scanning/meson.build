shackctl_sources += files('commands.c', 'request.c')
