#include "daemon/net/access/gate.h"

#define FIRST_DELAY (125 * MILLISECONDS)
#define LONGEST_DELAY (1 * SECONDS)
#define FORGIVEN_AFTER (60 * SECONDS)

struct address_range host_of(const struct address_range *address)
{
    return address_range_widen(address, 64);
}

static size_t place_of(const struct address_range *address)
{
    struct address_range host = host_of(address);
    size_t place = 0;

    for (size_t i = 0; i < sizeof host.bytes; i++)
        place = (place * 37 + host.bytes[i]) % TURNSTILES;
    return place;
}

nanos gate_opens(const struct gate *gate, const struct address_range *address)
{
    return gate->turnstiles[place_of(address)].opens;
}

void gate_note_failure(struct gate *gate, const struct address_range *address, nanos now)
{
    struct turnstile *turnstile = &gate->turnstiles[place_of(address)];

    if (turnstile->delay == 0 || now - turnstile->opens > FORGIVEN_AFTER)
        turnstile->delay = FIRST_DELAY;
    else if (turnstile->delay < LONGEST_DELAY)
        turnstile->delay *= 2;
    turnstile->opens = now + turnstile->delay;
}
