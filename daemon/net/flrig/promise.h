/* Tunings that were answered before the radio had them. Each outlives its connection, so that its
 * program reads it back on the next one, and a failure is still logged. */
#pragma once

#include "daemon/net/flrig/lease.h"

/* The newest for each radio. Starts zeroed. */
struct promises {
    struct promise *first;
};

/* Takes the ticket over. */
void promises_keep(struct promises *promises, const struct tenant *tenant, struct ticket *ticket);

/* Shows the dial as it was promised to this tenant's program, if it was. */
void promises_show(struct promises *promises, const struct tenant *tenant, struct dial *dial);

void promises_release(struct promises *promises);
