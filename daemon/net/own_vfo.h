/* Hamlib's clients select VFO B just to read or set it, and then A again. So a connection's choice
 * is its own at first, and reaches the radio once it has stood for a while. */
#pragma once

#include "daemon/net/session.h"
#include "protocol/rigctld/call.h"

struct own_vfo {
    struct radio *radio;
    struct session *session;
    struct rigctld_context *context;
    struct ticket *ticket; /* while the radio is taking it */
    struct timer timer;
};

void own_vfo_init(struct own_vfo *own, struct session *session, struct radio *radio,
                  struct rigctld_context *context);
void own_vfo_release(struct own_vfo *own);

/* The choice in the context is new, or the client has been kept waiting: its time starts again. */
void own_vfo_restart(struct own_vfo *own);

/* Hands the choice, if there is one, to the radio now. False if it is refused. */
bool own_vfo_commit(struct own_vfo *own);
