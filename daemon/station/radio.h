/* A radio as front ends see it. Every command of every protocol comes in through radio_request, so
 * rights, ranges and the transmit guard are checked in one place. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/clock.h"
#include "daemon/io/disk.h"
#include "daemon/station/queue.h"

struct radio;

struct radio_events {
    /* The state is not what it was. Must not call into the station, except to read a state. */
    void (*changed)(void *context, struct radio *radio, const struct radio_state *state);
    /* Something has happened that is no change of state. The same rule holds. */
    void (*announced)(void *context, struct radio *radio, const char *method, const char *members);
    /* The radio has been looked for and has no job in hand. The same rule holds. */
    void (*at_rest)(void *context);
    /* Whether the other radios leave it free to transmit. Fails with the cause. */
    bool (*may_key)(void *context, const struct radio *radio, const struct client *client,
                    struct outcome *outcome);
};

struct radio_setup {
    struct clock *clock;
    struct disk *disk;
    const struct radio_config *config;
    struct wire *wire;       /* taken over */
    const struct dial *dial; /* of the last run */
    bool safe_only;
};

struct radio *radio_create(const struct radio_setup *setup, const struct radio_events *events,
                           void *context);
void radio_destroy(struct radio *radio);

const struct radio_config *radio_config(const struct radio *radio);

/* The one check of rights: fails unless the client has one of `rights` on this radio. */
bool radio_check_rights(const struct radio *radio, const struct client *client, unsigned rights,
                        struct outcome *outcome);

/* From memory, at once. A client sees its own commands as done while they still wait; with NULL
 * the state is only what the radio has taken. */
void radio_view(const struct radio *radio, const struct client *client, struct radio_state *state);

/* `answer` is called exactly once, unless the ticket is cancelled first. If it has been called
 * already, the result is NULL. */
struct ticket *radio_request(struct radio *radio, struct client *client,
                             const struct command *command, answer_fn *answer, void *context);

/* Reads from a feature: adds the JSON member "result", or fails having added nothing. */
bool radio_query(struct radio *radio, const struct client *client, const struct command *command,
                 struct text *out, struct outcome *outcome);

/* The client will send no more. Its tickets stay valid. */
void radio_client_left(struct radio *radio, const struct client *client, enum departure departure);

/* The station's own inhibit. `cause` is NULL once it is over. */
void radio_inhibit(struct radio *radio, const char *cause);

/* It transmits, is about to, or may not have stopped. */
bool radio_may_be_on_air(const struct radio *radio);

/* shackd is still trying to get it off the air. */
bool radio_unkey_is_unconfirmed(const struct radio *radio);

/* Refuses commands from now on, fails those that wait, and unkeys. `why` is a constant. */
void radio_shut_down(struct radio *radio, const char *why);

bool radio_is_at_rest(const struct radio *radio);
bool radio_is_saving(const struct radio *radio);

/* How the last unkey ended. */
const struct outcome *radio_last_unkey(const struct radio *radio);

/* After the shutdown: a pattern or Morse has not been silenced yet. */
bool radio_was_left_emitting(const struct radio *radio);
