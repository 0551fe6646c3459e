/* A client of one radio's flrig port. */
#pragma once

#include "daemon/net/flrig/lease.h"

struct session *flrig_session_create(struct transport *transport, struct station *station,
                                     struct radio *radio, const char *name, struct leases *leases,
                                     const char *address);
