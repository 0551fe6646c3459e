shackctl_sources += files('commands.c', 'rehearsal.c', 'request.c')
