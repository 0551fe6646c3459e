/* Says whether a serial port may be opened now. Every open pulses RTS and DTR, so a port that
 * another program has locked is left alone, and one that keeps failing is tried ever more seldom.
 * An adapter that is plugged in again starts afresh. */
#pragma once

#include <sys/stat.h>

#include "daemon/io/clock.h"
#include "daemon/io/errand.h"
#include "daemon/io/lock_holder.h"
#include "protocol/outcome.h"

/* Lives inside its owner, which sets the first three members. */
struct port_gate {
    uv_loop_t *loop;
    struct clock *clock;
    const char *path;

    struct stat node; /* what the rest is about */
    struct outcome why;
    nanos pause, retry_at, proven_at;
    struct errand *search;
    bool searched;                 /* `holder` is fresh from the search */
    char holder[LOCK_HOLDER_SIZE]; /* empty if there is none */
};

/* It is cheap enough to be asked several times a second. */
bool port_gate_allows(struct port_gate *gate, struct outcome *why);

/* An attempt failed before it had touched the port. */
void port_gate_note_refusal(struct port_gate *gate, const struct outcome *why);
void port_gate_note_open(struct port_gate *gate);
/* The port was opened, and failed then or later. */
void port_gate_note_failure(struct port_gate *gate, const struct outcome *why);

/* Needed before the gate is freed. It may be used again. */
void port_gate_stop(struct port_gate *gate);
