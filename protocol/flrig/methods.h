/* flrig's methods: from a call to a value, or to a command for the station. */
#pragma once

#include "protocol/command.h"
#include "protocol/flrig/xmlrpc.h"

struct flrig_call {
    const struct xmlrpc_call *request;
    const struct caps *caps;
    const struct radio_state *state;
    struct text *value; /* added to */

    bool has_command; /* run it; its outcome is the reply */
    struct command command;
    struct outcome failure;

    enum vfo vfo; /* for handlers: the one that the method is about */
};

/* False, with `failure`, for a fault. */
bool flrig_serve(struct flrig_call *call);

/* Whether it asks to key the transmitter. */
bool flrig_keys(const struct xmlrpc_call *request);
