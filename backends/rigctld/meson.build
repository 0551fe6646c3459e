backend_sources += files('abilities.c', 'driver.c', 'model.c', 'remote.c', 'reply.c', 'sim.c')
