/* From a name to its addresses, without holding up the loop or the exit. */
#pragma once

#include "daemon/io/errand.h"
#include "protocol/reports/endpoint.h"

#define ADDRESSES_TRIED 4

union socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

/* IPv4 comes first: much of a shack's equipment listens on nothing else. */
struct addresses {
    size_t count;
    union socket_address each[ADDRESSES_TRIED];
    int error; /* getaddrinfo's, if there are none */
};

typedef void look_up_done(void *context, const struct addresses *addresses);

/* For a numeric host, and if no thread can be had, `done` is called at once and the result is NULL.
 */
struct errand *look_up_start(uv_loop_t *loop, const struct endpoint *endpoint, look_up_done *done,
                             void *context);
