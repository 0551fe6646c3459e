/* The transmit guard: who may transmit, where, and for how long. It decides; the sequencer acts. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/clock.h"
#include "daemon/station/client.h"
#include "daemon/station/transmission.h"

enum claim {
    CLAIM_NONE,
    CLAIM_WAITING, /* granted, but the radio does not transmit yet */
    CLAIM_ON_AIR,
    CLAIM_TIMED_OUT, /* unkeyed, and refusing to key until it is cleared */
};

/* Which input forbids transmitting. */
enum inhibitor { INHIBITED_BY_RADIO, INHIBITED_BY_STATION, INHIBITORS };

struct guard_events {
    void (*timed_out)(void *context);
    void (*ended)(void *context, const struct transmission *transmission);
};

struct guard {
    const struct radio_config *config;
    enum claim claim;
    struct client *owner; /* NULL once it has left */
    char claimant[CLIENT_NAME_SIZE];
    struct outcome reason; /* for the present state */
    struct outcome alarm;  /* an unkey that did not take */
    struct outcome inhibits[INHIBITORS];
    struct timer timeout;
    nanos keyed_at;
    freq_t freq;
    nanos keyed_by_hand_at; /* NEVER while it is not */
    const struct guard_events *events;
    void *context;
};

void guard_init(struct guard *guard, struct clock *clock, const struct radio_config *config,
                const struct guard_events *events, void *context);

/* A claim that is waiting or on the air. */
bool guard_is_claimed(const struct guard *guard);
bool guard_has_alarm(const struct guard *guard);

/* Each fails with the cause. */
bool guard_check_key(const struct guard *guard, const struct client *client,
                     struct outcome *outcome);
bool guard_check_owner(const struct guard *guard, const struct client *client,
                       struct outcome *outcome);
bool guard_check_alarm(const struct guard *guard, struct outcome *outcome);
bool guard_check_band(const struct guard *guard, freq_t freq, struct outcome *outcome);
bool guard_check_dial(const struct guard *guard, const struct dial *dial, struct outcome *outcome);

/* A claim's life. Taking over a claim that has no owner does not restart its time. */
void guard_claim(struct guard *guard, struct client *client);
void guard_keying(struct guard *guard, freq_t freq);
void guard_on_air(struct guard *guard);
void guard_end(struct guard *guard, const struct outcome *why);
void guard_time_out(struct guard *guard, struct outcome *why);

/* Whether an unkey from `client` ends the claim. A habitual one spares another's. */
bool guard_admits_unkey(const struct guard *guard, const struct client *client, bool habitual);

/* Clears a time-out if `client` may; NULL may always. */
void guard_clear_timeout(struct guard *guard, const struct client *client);

/* The client is gone. True if its transmission must end. */
bool guard_owner_left(struct guard *guard, const struct client *client, enum departure departure);

/* `cause` is NULL once it is over. Fails, with the cause, while any inhibit lasts. */
void guard_inhibit(struct guard *guard, enum inhibitor inhibitor, const char *cause);
bool guard_check_inhibits(const struct guard *guard, struct outcome *outcome);

/* The radio does, or does not, transmit without shackd. That is only logged. */
void guard_note_hand(struct guard *guard, bool keyed, freq_t freq);

void guard_raise_alarm(struct guard *guard, const struct outcome *cause);
void guard_clear_alarm(struct guard *guard);

void guard_describe(const struct guard *guard, struct tx_status *status);
