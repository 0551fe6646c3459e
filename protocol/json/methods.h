/* The JSON methods, as one list of tables. Validation, rpc.discover and the reference page all come
 * from it. */
#pragma once

#include "protocol/json/params.h"

#define PARAMS_MAX 20

enum action {
    ACTION_COMMAND, /* hand the command to the radio, and answer with the state */
    ACTION_QUERY,   /* answer at once with what the command's feature gives */
    ACTION_GET_STATE,
    ACTION_LIST_RADIOS,
    ACTION_SUBSCRIBE,
    ACTION_UNSUBSCRIBE,
    ACTION_DISCOVER,
    ACTION_RELAY, /* a rigctld command, for a program behind the connection */
    ACTION_END_RELAY,
    ACTION_ACCESS, /* about the connection and its rights, and no radio */
};

enum access_verb {
    ACCESS_LOGIN,
    ACCESS_WHOAMI,
    ACCESS_HEARTBEAT,
    ACCESS_LIST_CLIENTS,
    ACCESS_CREATE_TOKEN,
    ACCESS_LIST_TOKENS,
    ACCESS_REVOKE_TOKEN,
};

enum scope {
    SCOPE_ONE_RADIO,  /* "radio" may be left out only where there is one */
    SCOPE_ANY_RADIOS, /* leaving it out means all */
    SCOPE_STATION,
};

struct method {
    const char *name; /* NULL ends a table */
    enum action action;
    enum scope scope;
    enum access_verb access;
    const struct command *command; /* as it is before the parameters are read */
    struct param params[PARAMS_MAX];
    const char *help;
    const char *result; /* NULL: the state */
};

// clang-format off
#define COMMAND(...) .command = &(const struct command){ __VA_ARGS__ }
#define PARAM(name_, type_, need_, ...) { .name = (name_), .type = &(type_), .need = (need_), .help = __VA_ARGS__ }
#define RADIO_PARAM PARAM("radio", param_radio, OPTIONAL, "The radio. Needed if there are several.")
// clang-format on

extern const struct method core_methods[], dial_methods[], correction_methods[], keyer_methods[],
    pattern_methods[], lines_methods[], memory_methods[], scan_methods[], access_methods[],
    relay_methods[];

/* Counting through all the tables. NULL past the last. */
const struct method *method_at(size_t index);

/* The OpenRPC description of them all. */
void json_discovery(struct text *out, const char *key);
