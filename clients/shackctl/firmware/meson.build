shackctl_sources += files('commands.c', 'progress.c')
