/* Which radios a JSON request is about. A client learns nothing of those that it may not view. */
#pragma once

#include "daemon/net/session.h"
#include "protocol/json/rpc.h"

struct radios {
    struct radio **first; /* the caller frees it, also after a failure */
    size_t count;
};

/* At least one, unless the method is about the station. */
bool radios_choose(const struct session *session, const struct rpc_request *request,
                   struct radios *radios, struct outcome *outcome);
