#include "daemon/net/flrig/flrig_session.h"

#include "daemon/net/rigctld_session.h"

struct session *flrig_session_create(struct transport *transport, struct station *station,
                                     struct radio *radio, const char *name,
                                     struct leases *leases UNUSED, const char *address UNUSED)
{
    return rigctld_session_create(transport, station, radio, name);
}
