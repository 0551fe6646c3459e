/* A client of the JSON port. */
#pragma once

#include "daemon/net/subscribers.h"

struct session *json_session_create(struct transport *transport, struct station *station,
                                    struct subscribers *subscribers, const char *name);
