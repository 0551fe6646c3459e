backend_sources += files('bus.c', 'driver.c', 'model.c', 'sim.c', 'sim_socket.c')
