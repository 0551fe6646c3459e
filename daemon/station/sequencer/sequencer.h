/* Works through a radio's queue, one job at a time: tunes, keys, unkeys, and retunes around PTT.
 * It owns the dial, and keeps it in step with the front panel. */
#pragma once

#include "daemon/station/guard.h"
#include "daemon/station/queue.h"
#include "daemon/station/rig/rig.h"

/* What the job in hand is for. */
enum step {
    STEP_IDLE,
    STEP_TUNING,
    STEP_TUNING_TO_KEY,
    STEP_KEYING,
    STEP_UNKEYING,
    STEP_RETURNING, /* to the receive frequency */
    STEP_SETTING_FILTER,
    STEP_SETTING_MODE,
    STEP_FUNCTION,
    STEP_EMITTING,
};

/* What shackd has done to the transmitter. */
enum transmitter {
    TRANSMITTER_OFF,
    TRANSMITTER_ON,        /* from the moment that keying begins */
    TRANSMITTER_RELEASING, /* until the unkey is confirmed */
};

struct sequencer_events {
    void (*changed)(void *context); /* or may have */
    void (*transmitted)(void *context, const struct transmission *transmission);
};

struct sequencer {
    const struct radio_config *config;
    struct rig *rig;
    const struct rig_facts *facts;
    struct guard guard;
    struct queue queue;
    struct dial dial; /* as far as the radio has taken it */

    enum step step;
    enum transmitter transmitter;
    enum presence presence; /* as last acted on */
    bool tuning_failed;
    bool return_owed;  /* the radio may not be on the receive frequency */
    bool off_the_dial; /* a generator has been given another frequency than its own */
    bool emitting;     /* and that may not be 0 */
    int filter_sent;
    bool unkey_owed;
    bool lines_dropped;
    struct tickets unkey_tickets;
    struct outcome last_unkey;
    struct timer retry; /* while it runs, a failed unkey or return is not tried again */

    const struct sequencer_events *events;
    void *context;
};

/* Takes over the wire. */
void sequencer_init(struct sequencer *sequencer, struct clock *clock,
                    const struct radio_config *config, struct wire *wire,
                    const struct sequencer_events *events, void *context);
/* Ends the claim and every wait, ready for the release. */
void sequencer_empty(struct sequencer *sequencer);
void sequencer_release(struct sequencer *sequencer);

/* Starts whatever can start. Call it after changing the queue. */
void sequencer_advance(struct sequencer *sequencer);

/* Drops the keying lines now, ends the claim, cancels a key request, and owes the radio an unkey
 * ahead of all else. */
void sequencer_unkey(struct sequencer *sequencer, const struct outcome *why);

/* Unkeys, and refuses to key, until it is called with a NULL cause. */
void sequencer_inhibit(struct sequencer *sequencer, enum inhibitor inhibitor, const char *cause);

/* Fails every command that has not started. */
void sequencer_flush(struct sequencer *sequencer, const struct outcome *why);

/* Puts a tuning that still waits for the radio's line back in the queue, to be overtaken there. */
void sequencer_withdraw_tuning(struct sequencer *sequencer);

/* The dial follows the new reading, and stays on its memory. */
void sequencer_correct(struct sequencer *sequencer, const struct correction *correction);

/* Whether a dial command has to reach the radio. */
bool sequencer_must_tune(const struct sequencer *sequencer, const struct command *command);
bool sequencer_must_set_mode(const struct sequencer *sequencer, const struct command *command);
bool sequencer_must_set_filter(const struct sequencer *sequencer, const struct command *command);

/* The radio says that it transmits, and shackd has not keyed it. */
bool sequencer_is_keyed_by_hand(const struct sequencer *sequencer);

/* shackd has keyed the radio, and cannot yet be sure that it has stopped. */
bool sequencer_unkey_in_doubt(const struct sequencer *sequencer);

/* The radio has been looked for, and nothing is left to do at present. */
bool sequencer_is_at_rest(const struct sequencer *sequencer);
