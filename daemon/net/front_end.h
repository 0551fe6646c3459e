/* A way in for clients, or out to other programs. The service knows them only through this. */
#pragma once

#include <uv.h>

#include "daemon/net/access/access.h"
#include "daemon/net/subscribers.h"

/* What all front ends share. It outlives them. */
struct front_host {
    uv_loop_t *loop;
    struct clock *clock;
    struct access *access;
    struct station *station; /* these two are NULL until `open` */
    struct subscribers *subscribers;
};

struct front_end {
    /* Opens nothing. Never NULL. */
    void *(*create)(const struct front_host *host);

    /* Opens and closes its ports to suit `config`, leaving alone what has not changed. It is called
     * before the station exists, so that a second shackd fails before it has touched a radio, and
     * again at each reload. After a failed reload it is called with the old configuration. `config`
     * lasts until the next call has returned; config_hold keeps it for longer. */
    bool (*configure)(void *self, struct config *config, struct outcome *outcome);

    /* The station is ready: start serving. Radios come and go with reloads; see struct observer. */
    void (*open)(void *self);

    /* Closes every port and client at once. Its memory may go when the loop next turns. */
    void (*destroy)(void *self);
};

extern const struct front_end server_front_end, web_front_end, kenwood_front_end, n1mm_front_end,
    wavelog_front_end;
