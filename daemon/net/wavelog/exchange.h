/* One post and its reply, through a libwebsockets context that lives for just that long, on a
 * thread of its own. So no handshake runs on the loop, and nothing is kept between posts. */
#pragma once

#include "daemon/io/look_up.h"
#include "protocol/reports/wavelog.h"

struct logbook {
    struct url url;
    char key[WAVELOG_KEY_SIZE];
    const char *authorities; /* PEM; NULL for the system's */
    nanos timeout;           /* for each address */
};

typedef void exchange_done(void *context, const struct verdict *verdict);

/* It copies what it is given. If no thread can be had, `done` is called at once and the result is
 * NULL. */
struct errand *exchange_start(uv_loop_t *loop, const struct logbook *logbook,
                              const struct addresses *addresses, const char *body,
                              exchange_done *done, void *context);
