/* The inside of the tunnel, for the files that have no I/O. */
#pragma once

#include "clients/shackctl/tunnel/tunnel.h"
#include "protocol/json/state_reader.h"
#include "protocol/rigctld/relay.h"
#include "protocol/rights.h"

/* The ids of the tunnel's own requests. Relayed commands count up from the last. */
enum { ID_HEARTBEAT = 1, ID_WHOAMI, ID_RADIOS, ID_GREETED, ID_RELAYED };

struct reply;

/* A command that has been sent, and that the station has not answered. */
struct errand {
    struct errand *next;
    int64_t id;
    const char *verb;
    bool foreseen; /* `command` says what it will do to the dial */
    struct command command;
    struct program *program; /* NULL once that is gone */
    struct reply *reply;     /* NULL once the program has had its answer */
};

struct far_radio {
    struct far_radio *next;
    struct tunnel *tunnel;
    char name[RADIO_NAME_SIZE];
    unsigned rights;
    bool listed; /* the station has it, and we may view it */
    struct read_caps read;
    nanos vfo_settle;

    bool has_state;
    struct radio_state state; /* as last pushed */
    struct details topics[TOPIC_COUNT];
    nanos offline_since;
    struct errand *errands; /* oldest first */
};

enum link_phase { PHASE_DOWN, PHASE_GREETING, PHASE_READY };

struct tunnel {
    struct tunnel_host host;
    nanos grace, now;
    enum link_phase phase;
    nanos answered, next_beat, down_since;
    char name[CLIENT_NAME_SIZE]; /* ours, at the station */
    int64_t last_id;
    struct far_radio *radios;
    struct program *programs[RELAY_PROGRAMS_MAX]; /* by number, less one */
};

/* tunnel.c */

void tunnel_say(struct tunnel *tunnel, const char *format, ...) PRINTF_LIKE(2);
/* `members` are those of the parameters. An `id` of 0 asks for no reply. */
void tunnel_request(struct tunnel *tunnel, int64_t id, const char *method, const char *members);

/* far_radio.c */

/* `item` is from list_radios, or NULL if the radio is not among them. */
void far_radio_describe(struct far_radio *radio, const cJSON *item);
void far_radio_take_state(struct far_radio *radio, const cJSON *object);
void far_radio_take_rights(struct far_radio *radio, const cJSON *names);

/* The state, with the errands shown as done. */
struct radio_state far_radio_view(const struct far_radio *radio);

/* Tries what can be told from here, and rounds a foreseeable command as the station will. `sender`
 * is the program's name at the station. */
bool far_radio_check(const struct far_radio *radio, const char *sender, struct command *command,
                     struct outcome *outcome);
bool command_is_foreseeable(const struct command *command);

/* Takes a copy of `errand`, and sends it with these members of relay_rigctld. */
struct errand *far_radio_send(struct far_radio *radio, const struct errand *errand,
                              struct text *members);
/* False if no errand has that id. `state` may be NULL. */
bool far_radio_settle(struct far_radio *radio, int64_t id, const cJSON *state,
                      const struct outcome *outcome);
void far_radio_lose_link(struct far_radio *radio);

/* program.c and serving.c */

nanos program_run(struct program *program);
void program_settle(struct program *program, const struct errand *errand,
                    const struct outcome *outcome);
