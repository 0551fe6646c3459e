/* When to tell a logbook of a radio's tuning. Only the newest is ever told. */
#pragma once

#include "protocol/reports/tuning.h"

#define PACE_PATIENCE (10 * SECONDS) /* with a tuning that never settles, as under Doppler */
#define PACE_REPEAT (300 * SECONDS)  /* Wavelog forgets a radio after 15 minutes */
#define PACE_BACK_OFF_MAX (300 * SECONDS)

/* Set the first two, and leave the rest zeroes. */
struct pace {
    nanos settle, interval;

    bool worth_telling, has_told;
    struct tuning newest, told;
    nanos changed_at, untold_since, not_before, repeat_at, back_off;
};

/* `tuning` is NULL while there is nothing worth telling. */
void pace_note(struct pace *pace, const struct tuning *tuning, nanos now);

/* When to post `newest`, or NEVER. It means nothing between the next two calls. */
nanos pace_due(const struct pace *pace);

void pace_begin(struct pace *pace, nanos now);
void pace_end(struct pace *pace, bool taken, nanos now);
