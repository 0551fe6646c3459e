/* The pattern timer of one radio. It never counts from edge to edge: each time it wakes, it works
 * out from the start what should be sounding. So nothing drifts, and a late edge moves no other. */
#pragma once

#include "daemon/station/pattern/output.h"

struct runner {
    const struct feature_host *host;
    struct output output;
    struct beacon beacon; /* with no steps while none runs */
    bool needs_lock;
    int64_t id; /* counts the patterns that were started */

    nanos start;      /* of the first pass, or of the WSPR message in hand; NEVER before it */
    int64_t messages; /* of WSPR that were begun */
    nanos rest_until; /* no WSPR message begins sooner */
    int duty_credit;

    struct outcome hindrance; /* why it waits */
    nanos next_show;
    struct timer timer;
};

void runner_init(struct runner *runner, const struct feature_host *host);
void runner_destroy(struct runner *runner);

bool runner_is_active(const struct runner *runner);

/* Takes over `beacon`, in place of any that runs. It submits nothing until the loop next turns. */
void runner_start(struct runner *runner, struct beacon *beacon, bool needs_lock);

/* Ends the pattern, and switches the output off. */
void runner_stop(struct runner *runner, const char *why);

/* The radio's state has changed. */
void runner_follow(struct runner *runner, const struct radio_state *state);

/* The pass, from 1, and the time into it. False while the pattern waits. */
bool runner_position(const struct runner *runner, int64_t *pass, nanos *position);
