/* What a session tells the access that admitted it. Each call takes NULL, for a session that was
 * never admitted. */
#pragma once

#include "daemon/net/session.h"
#include "protocol/json/rpc.h"

/* A request has come. */
void member_heard(struct member *member);
/* It has come to own a transmitter, or owns none any more. */
void member_owning(struct member *member);
/* The session has departed, or is being destroyed. */
void member_departed(struct member *member);
void member_destroy(struct member *member);

/* Serves an ACTION_ACCESS. Unless it fails, it adds the reply to the session's output, perhaps
 * later. Until then the member is waiting, and the session must serve nothing else. */
bool member_serve(struct member *member, const struct rpc_request *request,
                  struct outcome *outcome);
bool member_is_waiting(const struct member *member);
