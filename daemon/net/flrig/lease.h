/* Who owns a transmitter that was keyed through an flrig port. An HTTP client may change
 * connections between calls, so the owner is a lease, which outlives them for a short time. */
#pragma once

#include "daemon/net/session.h"

#define LEASE_PROGRAM_SIZE 192

struct leases;

/* One connection. It lives inside its session. */
struct tenant {
    struct session *session;
    char address[ADDRESS_SIZE];
    char program[LEASE_PROGRAM_SIZE]; /* what it calls itself */
    nanos connected_at;
    bool waiting; /* for the radio, so its silence is not its own */

    /* The lease's own. */
    struct lease *lease;
    struct tenant *next;
    bool holds; /* its calls keep the lease alive */
};

struct leases *leases_create(struct station *station);
/* The sessions have gone before. */
void leases_destroy(struct leases *leases);

/* The other thing that outlives a connection. */
struct promises *leases_promises(struct leases *leases);

/* Notes a call, and gives the client in whose name to serve it: a lease, or the session's own. The
 * result lasts until the tenant's next call, or until it leaves. */
struct client *leases_note_call(struct leases *leases, struct tenant *tenant, bool keys);

/* The call has been answered, so the tenant's silence starts now. */
void tenant_answered(struct tenant *tenant);

/* Its connection has ended, and it has no ticket. */
void tenant_leave(struct tenant *tenant);
