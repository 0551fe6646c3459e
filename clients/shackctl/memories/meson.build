shackctl_sources += files('changing.c', 'commands.c', 'listing.c', 'transfer.c')
