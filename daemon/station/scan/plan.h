/* The channels of one scan, and the order in which they are visited. */
#pragma once

#include "protocol/channel.h"
#include "protocol/scan/order.h"

struct plan_entry {
    struct channel channel;
    int weight;
};

/* All zeroes is empty. */
struct scan_plan {
    enum scan_source source;
    size_t count;
    struct plan_entry *entries; /* NULL for a range */
    freq_t first, step, grain;  /* of a range; the step may be negative */

    /* The last visit: its entry, counted from 1, and its moment in the round. */
    size_t place;
    int64_t moment;
};

typedef bool plan_filter(const void *context, const struct channel *channel);

void plan_add(struct scan_plan *plan, const struct channel *channel, int weight);

/* Moves on to the next visit whose channel is wanted. False, and unmoved, if there is none. */
bool plan_next(struct scan_plan *plan, plan_filter *wanted, const void *context,
               struct channel *channel);

void plan_free(struct scan_plan *plan);
