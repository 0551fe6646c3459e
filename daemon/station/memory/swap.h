/* Exchanges the dial and a memory. The radio is tuned first, so that a refusal costs no memory. */
#pragma once

#include "daemon/station/memory/keeper.h"

enum swap_stage { SWAP_IDLE, SWAP_TUNING, SWAP_SAVING };

struct swap {
    struct keeper *keeper;
    enum swap_stage stage;
    struct memory memory; /* as it is to become */
    struct outcome outcome;
    struct tickets tickets;
};

/* Fails while the radio is being tuned: a change made then could be overwritten by the swap. */
bool swap_permits_change(const struct swap *swap, struct outcome *outcome);

/* As a feature's `admit`. */
struct tickets *swap_start(struct swap *swap, struct client *client, const struct memory *memory,
                           struct outcome *outcome);
