/* Citizens' band channels by number. */
#pragma once

#include "protocol/freq.h"

enum cb_plan {
    CB_CEPT, /* the same as FCC */
    CB_UK,
    CB_EIGHTY, /* CEPT as 1 to 40, then UK */
};

/* "cept", "uk" and "80", then NULL. */
extern const char *const cb_plan_names[];

int cb_channel_count(enum cb_plan plan);

/* `channel` counts from 1. */
freq_t cb_channel_freq(enum cb_plan plan, int channel);
