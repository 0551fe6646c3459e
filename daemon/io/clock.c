#include "daemon/io/clock.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>

static bool is_sooner(const struct timer *a, const struct timer *b)
{
    return a->due != b->due ? a->due < b->due : a->order < b->order;
}

static void put(struct clock *clock, size_t slot, struct timer *timer)
{
    clock->heap[slot] = timer;
    timer->slot = slot;
}

/* Moves a timer up or down from the free `slot` to where it belongs. */
static void settle(struct clock *clock, size_t slot, struct timer *timer)
{
    for (; slot > 1 && is_sooner(timer, clock->heap[slot / 2]); slot /= 2)
        put(clock, slot, clock->heap[slot / 2]);
    for (size_t child = 2 * slot; child <= clock->count; slot = child, child *= 2) {
        if (child < clock->count && is_sooner(clock->heap[child + 1], clock->heap[child]))
            child++;
        if (!is_sooner(clock->heap[child], timer))
            break;
        put(clock, slot, clock->heap[child]);
    }
    put(clock, slot, timer);
}

nanos clock_now(struct clock *clock)
{
    return clock->read ? clock->read(clock) : clock->virtual_now;
}

nanos clock_utc(struct clock *clock, bool *synchronised)
{
    if (clock->read_utc)
        return clock->read_utc(clock, synchronised);
    if (synchronised)
        *synchronised = !clock->utc_unsynchronised;
    return clock->virtual_now + clock->utc_offset;
}

nanos clock_next_due(const struct clock *clock)
{
    return clock->count > 0 ? clock->heap[1]->due : NEVER;
}

nanos clock_punctual_by(const struct clock *clock, nanos limit)
{
    nanos first = NEVER;

    for (size_t slot = 1; slot <= clock->count; slot++) {
        if (clock->heap[slot]->punctual)
            first = MIN(first, clock->heap[slot]->due);
    }
    return first <= limit ? first : NEVER;
}

bool clock_step(struct clock *clock)
{
    if (clock->count == 0)
        return false;
    struct timer *timer = clock->heap[1];

    timer_stop(timer);
    if (timer->due > clock->virtual_now)
        clock->virtual_now = timer->due;
    timer->fire(timer->context);
    return true;
}

void clock_run_until(struct clock *clock, nanos limit)
{
    while (clock->count > 0 && clock_next_due(clock) <= limit)
        clock_step(clock);
    if (limit > clock->virtual_now)
        clock->virtual_now = limit;
}

void clock_release(struct clock *clock)
{
    assert(clock->count == 0);
    free(clock->heap);
    clock->heap = NULL;
    clock->capacity = 0;
}

void timer_init(struct timer *timer, struct clock *clock, void (*fire)(void *context),
                void *context)
{
    *timer = (struct timer){ .clock = clock, .fire = fire, .context = context };
}

void timer_start_at(struct timer *timer, nanos when)
{
    struct clock *clock = timer->clock;

    timer_stop(timer);
    if (when == NEVER)
        return;
    if (clock->count + 1 >= clock->capacity) {
        clock->capacity = 2 * clock->capacity + 16;
        clock->heap = must_realloc(clock->heap, clock->capacity * sizeof(struct timer *));
    }
    timer->due = when;
    timer->order = clock->started++;
    settle(clock, ++clock->count, timer);
    if (timer->slot == 1 && clock->wake_at)
        clock->wake_at(clock, when);
}

void timer_start(struct timer *timer, nanos delay)
{
    timer_start_at(timer, clock_now(timer->clock) + delay);
}

void timer_stop(struct timer *timer)
{
    struct clock *clock = timer->clock;

    if (!timer_is_running(timer))
        return;
    struct timer *last = clock->heap[clock->count--];
    if (last != timer)
        settle(clock, timer->slot, last);
    timer->slot = 0;
}

bool timer_is_running(const struct timer *timer)
{
    return timer->slot != 0;
}
