/* What the parts of the web server share. A socket goes from `listeners` to the `lobby`, and from
 * there to libwebsockets (`engine`), which hands its requests to `pages` or to a `websocket`. */
#pragma once

#include "daemon/net/front_end.h"
#include "daemon/net/web/certificate.h"
#include "daemon/net/web/turnstile.h"

/* libwebsockets sizes its tables once, so no reload can raise this. */
#define WEB_CLIENTS_MAX 1024

struct web {
    const struct front_host *host;
    struct config *config; /* held */
    struct web_listener *listeners;
    struct engine *engine; /* NULL while web_port is off */
    struct certificate certificate;

    struct visitor *visitors; /* oldest first */
    size_t visitor_count, max_visitors;
    bool full;

    struct turnstile door; /* lets the next one out of the lobby */
    struct timer review;   /* of those inside, once a reload has taken effect */
};
