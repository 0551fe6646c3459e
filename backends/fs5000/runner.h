/* Runs one operation of a profile, a step at a time. It owns the port's deadline meanwhile. */
#pragma once

#include "backends/fs5000/profile.h"
#include "backends/port.h"

enum run_progress { RUN_UNDER_WAY, RUN_DONE, RUN_FAILED };

struct runner {
    struct port *port;
    const struct profile *profile;

    /* The caller fills these in before an operation. */
    freq_t number; /* what d1 to d7 spell */
    unsigned filter;
    bool was_transmitting;

    enum operation operation;
    size_t next;
    bool latching;
    size_t latch_next;
    unsigned latched;
    const struct profile_step *waiting; /* or NULL */
    nanos wait_ends;
    line_mask before, touched;
    struct outcome failure;
};

void runner_begin(struct runner *runner, enum operation operation);

/* Goes as far as it can. Call it after runner_begin, and at every deadline or change of a line. */
enum run_progress runner_advance(struct runner *runner);

/* Puts the lines that the operation has moved back as they were, and the keying lines idle. */
void runner_abandon(struct runner *runner);
