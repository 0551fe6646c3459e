/* One connection to web_port, from its accept to its close. */
#pragma once

#include "daemon/net/client_socket.h"
#include "daemon/net/web/web.h"

/* For a handshake and a request, for reading a file, and between two requests. */
#define VISITOR_PATIENCE (10 * SECONDS)

enum visitor_phase {
    VISITOR_SILENT, /* its opening has yet to come */
    VISITOR_QUEUED, /* for its TLS handshake */
    VISITOR_SERVED, /* libwebsockets owns the socket */
};

struct visitor {
    struct visitor *next;
    struct web *web;
    enum visitor_phase phase;
    int fd;
    struct peer_address peer;
    bool loopback, encrypted;
    struct timer deadline; /* drops it */

    uv_poll_t *watch;            /* while it is silent */
    struct lws *wsi;             /* once it is served */
    const char *unsent;          /* the rest of a page */
    struct websocket *websocket; /* after the upgrade */
};

/* `address` is numeric. */
bool web_address_is_loopback(const char *address);

/* Takes over `fd`. NULL, with the socket closed, if a limit has been reached. */
struct visitor *visitor_create(struct web *web, int fd, const struct sockaddr_storage *peer);

/* Closes at once, and frees it. Not from inside a callback of libwebsockets or of its session. */
void visitor_drop(struct visitor *visitor);

/* Frees it, and ends its session, when libwebsockets has closed the socket. */
void visitor_destroy(struct visitor *visitor);

/* Answers plain HTTP with a line of text, as far as the socket takes it at once. `location` may
 * be NULL. */
void visitor_say_farewell(int fd, const char *status, const char *location, const char *message);
