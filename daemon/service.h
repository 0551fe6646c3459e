/* The daemon's life: puts the loop, the station and the server together, and takes them apart. */
#pragma once

#include "daemon/config/config.h"

/* Both return the exit status. The first serves until SIGINT or SIGTERM. */
int service_run(const struct config *config);
int service_make_safe(const struct config *config);
