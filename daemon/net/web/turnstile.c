#include "daemon/net/web/turnstile.h"

#include <sys/param.h>

/* The pause after each handshake is this, or three times what it took if that is longer. */
#define SHORTEST_PAUSE (5 * MILLISECONDS)

#define FIRST_GUESS (10 * MILLISECONDS)

static bool waits_for_edge(struct turnstile *turnstile, nanos now)
{
    nanos edge = clock_punctual_by(turnstile->timer.clock, now + turnstile->cost * 3 / 2);

    if (turnstile->hold_until == NEVER)
        turnstile->hold_until = now + TURNSTILE_PATIENCE;
    if (edge == NEVER || now >= turnstile->hold_until)
        return false;
    timer_start_at(&turnstile->timer, edge); /* it fires after the edge's own timer */
    return true;
}

static void turn(void *context)
{
    struct turnstile *turnstile = context;
    struct clock *clock = turnstile->timer.clock;
    nanos start = clock_now(clock);

    if (waits_for_edge(turnstile, start))
        return;
    turnstile->hold_until = NEVER;
    if (!turnstile->admit(turnstile->context))
        return;
    nanos took = clock_now(clock) - start;

    turnstile->cost = MAX(took, (3 * turnstile->cost + took) / 4);
    timer_start(&turnstile->timer, MAX(3 * took, SHORTEST_PAUSE));
}

void turnstile_init(struct turnstile *turnstile, struct clock *clock, bool (*admit)(void *context),
                    void *context)
{
    *turnstile = (struct turnstile){
        .admit = admit, .context = context, .cost = FIRST_GUESS, .hold_until = NEVER
    };
    timer_init(&turnstile->timer, clock, turn, turnstile);
}

void turnstile_wake(struct turnstile *turnstile)
{
    if (!timer_is_running(&turnstile->timer))
        timer_start(&turnstile->timer, 0);
}

void turnstile_stop(struct turnstile *turnstile)
{
    timer_stop(&turnstile->timer);
    turnstile->hold_until = NEVER;
}
