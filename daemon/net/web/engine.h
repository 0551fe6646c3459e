/* libwebsockets on the daemon's loop. It listens on nothing: it is handed each socket. */
#pragma once

#include "daemon/net/web/visitor.h"

/* NULL on failure. */
struct engine *engine_create(uv_loop_t *loop, struct outcome *outcome);

/* For handshakes from now on. */
bool engine_use_identity(struct engine *engine, const struct web_identity *identity,
                         struct outcome *outcome);

/* The visitor may be gone when this returns. */
void engine_adopt(struct engine *engine, struct visitor *visitor);

/* Every visitor has been dropped. The memory goes some turns of the loop later. */
void engine_destroy(struct engine *engine);
