/* A TCP connection as a session's transport. */
#pragma once

#include <uv.h>

#include "daemon/net/client_socket.h"
#include "daemon/net/session.h"

struct connection;

/* All zeroes is an empty set. */
struct connections {
    struct connection *first;
    size_t count;
};

typedef struct session *session_maker(void *context, struct transport *transport,
                                      const struct peer_address *peer);

void connection_accept(struct connections *set, uv_stream_t *listener, session_maker *make,
                       void *context);

/* Accepts, sends `farewell`, and closes. */
void connection_turn_away(uv_stream_t *listener, const char *farewell);

size_t connections_with_rights(const struct connections *set);

/* Closes at once those that serve `radio` alone, or all for NULL. Their sessions are gone when this
 * returns. */
void connections_close(struct connections *set, const struct radio *radio);
