/* Where a port listens: once on each address in `listen`. */
#pragma once

#include <sys/socket.h>

#include "daemon/config/config.h"

#define LISTEN_BACKLOG 1024

struct binding {
    char address[ADDRESS_SIZE];
    int port;
    bool only_ipv6;
};

struct port_request {
    int port;          /* 0 is off */
    const char *key;   /* for messages: the setting that chose the port */
    const char *rival; /* and who is likely to hold it */
    /* Returns 0, also if it listens there already, or a libuv error. */
    int (*listen)(void *context, const struct binding *binding);
    void *context;
};

/* Stops at the first address that fails. */
bool bindings_open(const struct config *config, const struct port_request *request,
                   struct outcome *outcome);

/* Whether bindings_open would ask for it. */
bool binding_is_wanted(const struct binding *binding, const struct config *config, int port);

bool binding_equal(const struct binding *a, const struct binding *b);

/* Returns 0 or a libuv error. */
int binding_resolve(const struct binding *binding, struct sockaddr_storage *where);
