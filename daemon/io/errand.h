/* Slow work on a thread of its own. libuv's pool will not do for it: the pool is small, a reload
 * needs it, and the exit waits for it. */
#pragma once

#include <uv.h>

#include "protocol/base.h"

struct errand;

struct errand_kind {
    /* On the thread. */
    void (*work)(void *data, const struct errand *errand);
    /* On the loop, unless the errand was abandoned. The errand is gone once this is called. */
    void (*done)(void *context, void *data);
    /* Last of all, on either. */
    void (*release)(void *data);
    /* The exit waits for the work, which must then heed errand_is_abandoned. Work that uses OpenSSL
     * needs this, because the exit tears that down. */
    bool awaited;
};

/* Takes over `data`. NULL if the system has no thread to spare. */
struct errand *errand_start(uv_loop_t *loop, const struct errand_kind *kind, void *data,
                            void *context);
void errand_abandon(struct errand *errand);
bool errand_is_abandoned(const struct errand *errand);
