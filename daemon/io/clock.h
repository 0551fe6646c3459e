/* Time and timers for the whole daemon. The same timers run on the real clock (loop_clock.h) and
 * on a virtual one, where an hour passes in milliseconds. */
#pragma once

#include "protocol/base.h"

struct timer;

/* All zeroes is a virtual clock at time 0. */
struct clock {
    /* Set by a real clock: reads the time, and hears that the first timer is now due sooner. */
    nanos (*read)(struct clock *clock);
    void (*wake_at)(struct clock *clock, nanos when);

    /* The time of day, in nanoseconds since 1970, and whether it is synchronised. A real clock sets
     * the hook. On a virtual one it is the time plus `utc_offset`, which a test may step. */
    nanos (*read_utc)(struct clock *clock, bool *synchronised);
    nanos utc_offset;
    bool utc_unsynchronised;

    nanos virtual_now;
    struct timer **heap;
    size_t count, capacity;
    uint64_t started;
};

/* Lives inside its owner, which stops it before going away. */
struct timer {
    struct clock *clock;
    void (*fire)(void *context);
    void *context;
    nanos due;
    uint64_t order; /* timers that are due together fire in the order they were started */
    size_t slot;    /* its place in the heap, from 1; 0 when stopped */
    bool punctual;  /* set by its owner: lateness can be heard on the air */
};

nanos clock_now(struct clock *clock);

/* `synchronised` may be NULL. */
nanos clock_utc(struct clock *clock, bool *synchronised);

/* When the first timer is due, or NEVER. */
nanos clock_next_due(const struct clock *clock);

/* When the first punctual timer is due, or NEVER if none is due by `limit`. */
nanos clock_punctual_by(const struct clock *clock, nanos limit);

/* Fires, in order, every timer due by `limit`. A virtual clock moves to each in turn, and then to
 * `limit`. */
void clock_run_until(struct clock *clock, nanos limit);

/* Fires only the first timer, however far off. False if there is none. */
bool clock_step(struct clock *clock);

/* Frees the heap. No timer may be running. */
void clock_release(struct clock *clock);

void timer_init(struct timer *timer, struct clock *clock, void (*fire)(void *context),
                void *context);

/* Both restart a timer that is running. Starting one at NEVER stops it. */
void timer_start_at(struct timer *timer, nanos when);
void timer_start(struct timer *timer, nanos delay);

void timer_stop(struct timer *timer);
bool timer_is_running(const struct timer *timer);
