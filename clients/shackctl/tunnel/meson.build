# The part that has no I/O.
tunnel_sources = files('far_radio.c', 'program.c', 'serving.c', 'tunnel.c')

shackctl_sources += tunnel_sources + files('commands.c', 'loop.c', 'ports.c')
