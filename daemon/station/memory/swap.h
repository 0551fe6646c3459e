/* Exchanges the dial and a memory. The radio is tuned first, so that a refusal costs no memory. */
#pragma once

#include "daemon/station/memory/keeper.h"

struct swap {
    struct keeper *keeper;
    bool under_way;
    struct memory memory; /* as it is to become */
    struct outcome outcome;
    struct tickets tickets;
};

/* As a feature's `admit`. */
struct tickets *swap_start(struct swap *swap, struct client *client, const struct memory *memory,
                           struct outcome *outcome);
