#include "daemon/station/scan/plan.h"

#include <stdlib.h>

/* An entry of weight w is due at w evenly spread moments of a round. Entries that are due together,
 * as all of equal weight are, go in the order of the list. */
#define ROUND INT64_C(1000000000)

void plan_add(struct scan_plan *plan, const struct channel *channel, int weight)
{
    if ((plan->count & (plan->count - 1)) == 0)
        plan->entries = must_realloc(plan->entries, (2 * plan->count + 1) * sizeof *plan->entries);
    plan->entries[plan->count++] = (struct plan_entry){ *channel, weight };
}

/* The entry's first moment after the last visit; beyond ROUND if that is in the next round. */
static int64_t next_moment(const struct scan_plan *plan, size_t index)
{
    int64_t weight = plan->entries[index].weight;

    for (int64_t visit = plan->moment * weight / ROUND;; visit++) {
        int64_t moment = (2 * visit + 1) * ROUND / (2 * weight);

        if (moment > plan->moment || (moment == plan->moment && index >= plan->place))
            return moment;
    }
}

static bool next_in_list(struct scan_plan *plan, plan_filter *wanted, const void *context,
                         struct channel *channel)
{
    int64_t soonest = NEVER;
    size_t chosen = 0;

    for (size_t i = 0; i < plan->count; i++) {
        int64_t moment = next_moment(plan, i);

        if (moment < soonest && wanted(context, &plan->entries[i].channel)) {
            soonest = moment;
            chosen = i;
        }
    }
    if (soonest == NEVER)
        return false;
    plan->moment = soonest % ROUND;
    plan->place = chosen + 1;
    *channel = plan->entries[chosen].channel;
    return true;
}

static bool next_in_range(struct scan_plan *plan, plan_filter *wanted, const void *context,
                          struct channel *channel)
{
    struct channel candidate = { .number = NO_CHANNEL };

    for (size_t i = 0; i < plan->count; i++) {
        size_t index = (plan->place + i) % plan->count;

        candidate.freq = freq_round(plan->first + (int64_t)index * plan->step, plan->grain);
        if (wanted(context, &candidate)) {
            plan->place = index + 1;
            *channel = candidate;
            return true;
        }
    }
    return false;
}

bool plan_next(struct scan_plan *plan, plan_filter *wanted, const void *context,
               struct channel *channel)
{
    return (plan->entries ? next_in_list : next_in_range)(plan, wanted, context, channel);
}

void plan_free(struct scan_plan *plan)
{
    free(plan->entries);
    *plan = (struct scan_plan){ 0 };
}
