/* A WebSocket as a JSON session's transport. Each message is one line. */
#pragma once

#include "daemon/net/web/visitor.h"

struct websocket *websocket_create(struct visitor *visitor);

/* These two return false to close the connection. A message may come in pieces. */
bool websocket_receive(struct websocket *self, const char *bytes, size_t count);
bool websocket_write(struct websocket *self);

bool websocket_has_rights(const struct websocket *self);

/* The connection is closing. Ends the session now, and so its transmission. */
void websocket_end(struct websocket *self);

void websocket_destroy(struct websocket *self);
