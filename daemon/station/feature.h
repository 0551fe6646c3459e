/* Something that the station supplies once for every radio: the keyer, the scanner, and so on.
 *
 * A feature serves one kind of command. It works the radio as a client does, through radio_submit,
 * so it cannot go round the transmit guard. Its hooks and timers may call anything here and in
 * radio.h; only `lines`, `transmitted` and its answer_fn callbacks, must keep to reading and to
 * starting timers.
 */
#pragma once

#include "daemon/io/disk.h"
#include "daemon/station/correction/correction.h"
#include "daemon/station/radio.h"
#include "daemon/station/transmission.h"

struct feature_host {
    struct radio *radio;
    const struct radio_config *config;
    struct clock *clock;
    struct disk *disk; /* NULL: nothing is stored */
    bool safe_only;    /* shackd --safe: start nothing, since the shutdown follows at once */
};

/* Any hook may be NULL. */
struct feature {
    enum command_kind kind;

    /* One for each radio, never NULL. It submits nothing yet. The host outlives it. It may read its
     * files here, and only here. */
    void *(*create)(const struct feature_host *host);
    void (*destroy)(void *self);

    /* Returns the tickets among which the client is to wait, or NULL with the outcome, which comes
     * in as success. It is called while the radio is offline too. To have the client's command
     * replaced by one for the dial, it changes `command` to that and returns NULL. */
    struct tickets *(*admit)(void *self, struct client *client, struct command *command,
                             struct outcome *outcome);

    /* For ACTION_QUERY: adds the member "result", or fails having added nothing. */
    bool (*query)(void *self, const struct command *command, struct text *out,
                  struct outcome *outcome);

    /* A command of another kind is about to be checked; it may be the feature's own, by its client.
     * False refuses it, unless it is an unkey. What this submits goes ahead of it. */
    bool (*permits)(void *self, const struct client *client, const struct command *command,
                    struct outcome *outcome);

    /* Such a command has passed every check, and is queued or done. It has not been answered. */
    void (*admitted)(void *self, const struct client *client, const struct command *command);

    /* The radio's state has changed, perhaps several times. */
    void (*changed)(void *self, const struct radio_state *state);

    /* A line has changed, just now. */
    void (*lines)(void *self, line_mask active);

    /* A transmission has ended, just now. */
    void (*transmitted)(void *self, const struct transmission *transmission);

    /* The pointer must not be used after this. */
    void (*client_left)(void *self, const struct client *client, enum departure departure);

    /* It may still submit last commands. The exit waits a while for those, and without limit while
     * `is_busy` says that a save is under way; call radio_touch when that ends. */
    void (*shut_down)(void *self, const char *why);
    bool (*is_busy)(const void *self);

    /* After the shutdown: true if it has left the radio emitting, and has logged that. */
    bool (*left_emitting)(const void *self);
};

extern const struct feature keyer_feature, pattern_feature, lines_feature, memory_feature,
    scan_feature, keepsakes_feature, correction_feature, tx_log_feature;

/* What the radio offers its features beyond radio.h. */

/* radio_request without the check of rights, which the client's own command has passed. */
struct ticket *radio_submit(struct radio *radio, struct client *client,
                            const struct command *command, answer_fn *answer, void *context);

/* Fails, with the cause, while the radio is offline, in alarm or shutting down. */
bool radio_check_available(const struct radio *radio, struct outcome *outcome);

/* The dial as it will be once the commands that wait, whoever sent them, have run. */
struct dial radio_outlook(const struct radio *radio);

/* Whether `client` holds the transmitter, or nobody does. Fails naming the owner. */
bool radio_check_owner(const struct radio *radio, const struct client *client,
                       struct outcome *outcome);

/* Works the key line at once. Down is refused unless the radio is on the air, and locked. Every
 * unkey lifts it. */
bool radio_set_key(struct radio *radio, bool down, struct outcome *outcome);

/* The lines as they are now. Setting passes over the keying lines. */
line_mask radio_read_lines(struct radio *radio);
bool radio_set_lines(struct radio *radio, line_mask which, line_mask active);

/* The radio stays where it is, and its frequency is read by the new table, which is copied. */
void radio_correct(struct radio *radio, const struct correction *correction);

/* Sets one field of a topic in the state; VALUE_NONE removes it, and a topic with no fields is
 * null. Changes made together are pushed together, before the next answer at the latest. */
void radio_show(struct radio *radio, enum topic topic, const char *name, struct value value);
void radio_show_nothing(struct radio *radio, enum topic topic);

/* Pushes a notification to the radio's subscribers. `members` is the JSON inside its "params",
 * to which "radio" is added. A client that has stopped reading misses it. */
void radio_announce(struct radio *radio, const char *method, const char *members);

void radio_touch(struct radio *radio);

/* What another feature's `create` gave for this radio. */
void *radio_feature(const struct radio *radio, const struct feature *feature);
