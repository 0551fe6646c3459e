/* Slows down the guessing of tokens: after a wrong one, the next from that address waits its turn.
 * Addresses share a fixed number of turnstiles, so many of them guess no faster than a few dozen.
 */
#pragma once

#include "protocol/address_range.h"

#define TURNSTILES 64

/* All zeroes is open. */
struct gate {
    struct turnstile {
        nanos opens;
        nanos delay;
    } turnstiles[TURNSTILES];
};

/* When a token from this address may next be looked at. */
nanos gate_opens(const struct gate *gate, const struct address_range *address);
void gate_note_failure(struct gate *gate, const struct address_range *address, nanos now);

/* The addresses that count as one host: an IPv6 host can take any of its /64. */
struct address_range host_of(const struct address_range *address);
