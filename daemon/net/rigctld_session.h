/* A client of one radio's rigctld port. */
#pragma once

#include "daemon/net/session.h"

struct session *rigctld_session_create(struct transport *transport, struct station *station,
                                       struct radio *radio, const char *name);
