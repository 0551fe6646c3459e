shackctl_sources += files('commands.c')
