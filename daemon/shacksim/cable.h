/* A simulated radio, joined to the outside by a pseudo-terminal, a serial port or gpio-sim lines.
 */
#pragma once

#include <uv.h>

#include "daemon/io/sim_host.h"
#include "daemon/shacksim/options.h"

struct cable_events {
    /* One of these two comes first, and only once. `where` is words such as "on /dev/pts/3". */
    void (*ready)(void *context, const char *where);
    void (*failed)(void *context, const char *why);
    void (*changed)(void *context); /* the view may have changed */
};

struct cable;

/* All arguments outlive the cable. */
struct cable *cable_create(uv_loop_t *loop, struct clock *clock, const struct options *options,
                           const struct cable_events *events, void *context);
void cable_destroy(struct cable *cable);

struct sim_host *cable_host(struct cable *cable);
