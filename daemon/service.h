/* The daemon's life: puts the loop, the station and the server together, and takes them apart. */
#pragma once

#include "daemon/config/config.h"

struct service_options {
    const char *path;     /* what SIGHUP reads again; NULL for the demo */
    bool fixed_log_level; /* the command line has set it */
};

/* Both return the exit status. The first serves until SIGINT or SIGTERM. */
int service_run(struct config *config, const struct service_options *options);
int service_make_safe(struct config *config);
