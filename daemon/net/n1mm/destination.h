/* Somewhere that datagrams go. Its name is looked up off the loop, and again now and then. */
#pragma once

#include "daemon/net/front_end.h"
#include "protocol/reports/endpoint.h"

struct destination;

/* `radio` is for the log. It and `datagram`, which holds the newest, outlive the destination. */
struct destination *destination_create(const struct front_host *host, const char *radio,
                                       const struct endpoint *endpoint,
                                       const struct text *datagram);
void destination_destroy(struct destination *self);

/* The kernel has the datagram when this returns; or it is sent once the name has been found. */
void destination_send(struct destination *self);
