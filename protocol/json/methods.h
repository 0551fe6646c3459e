/* The one table of JSON methods. Validation, rpc.discover and the reference page come from it. */
#pragma once

#include "protocol/json/params.h"

#define PARAMS_MAX 12

enum need { OPTIONAL, REQUIRED, ONE_OF /* at least one of the parameters so marked */ };

struct param {
    const char *name; /* NULL ends the list; they are read in this order */
    const struct param_type *type;
    enum need need;
    const char *help;
};

enum action {
    ACTION_COMMAND, /* hand `command` to the radio, and answer with the state */
    ACTION_GET_STATE,
    ACTION_LIST_RADIOS,
    ACTION_SUBSCRIBE,
    ACTION_UNSUBSCRIBE,
    ACTION_DISCOVER,
};

enum scope {
    SCOPE_ONE_RADIO,  /* "radio" may be left out only where there is one */
    SCOPE_ANY_RADIOS, /* leaving it out means all */
    SCOPE_STATION,
};

struct method {
    const char *name; /* NULL ends the table */
    enum action action;
    enum scope scope;
    enum command_kind command;
    enum vfo vfo; /* the command's, unless a parameter says otherwise */
    struct param params[PARAMS_MAX];
    const char *help;
    const char *result; /* NULL: the state */
};

extern const struct method methods[];

/* The OpenRPC description of the table. */
void json_discovery(struct text *out, const char *key);
