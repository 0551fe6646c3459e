/* Holds a new connection until its first bytes show whether it speaks TLS, and then until
 * the turnstile gives its handshake a turn. */
#pragma once

#include "daemon/net/web/visitor.h"

void lobby_init(struct web *web);
void lobby_enter(struct visitor *visitor);

/* The certificate has come, or has failed. */
void lobby_wake(struct web *web);

/* Whether the [access] rules let this visitor in, with or without TLS as it has chosen. */
bool lobby_allows(const struct visitor *visitor);
