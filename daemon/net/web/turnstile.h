/* Chooses the moment for each TLS handshake. One takes the loop for a millisecond or more, so they
 * are spaced out, and fitted into the gaps between the edges of Morse and patterns. */
#pragma once

#include "daemon/io/clock.h"

/* A handshake that has found no gap for this long starts straight after an edge. */
#define TURNSTILE_PATIENCE (200 * MILLISECONDS)

struct turnstile {
    struct timer timer;
    bool (*admit)(void *context);
    void *context;
    nanos cost;       /* of a handshake, as recent ones suggest */
    nanos hold_until; /* NEVER while nobody is held back */
};

/* `admit` runs the next handshake. It returns false if none is waiting. */
void turnstile_init(struct turnstile *turnstile, struct clock *clock, bool (*admit)(void *context),
                    void *context);

/* A handshake may be waiting. */
void turnstile_wake(struct turnstile *turnstile);

void turnstile_stop(struct turnstile *turnstile);
