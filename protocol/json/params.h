/* The kinds of parameter that methods take. Each checks a JSON value and puts it in a command. */
#pragma once

#include "protocol/command.h"
#include "protocol/json/read.h"

struct param_type {
    const char *schema; /* JSON Schema, for rpc.discover */
    /* `item->string` is the parameter's name. NULL for a parameter that is no part of a command. */
    bool (*read)(const cJSON *item, const struct caps *caps, struct command *command,
                 struct outcome *outcome);
};

extern const struct param_type param_radio, param_hz, param_mode, param_passband, param_vfo,
    param_on, param_confirm, param_function, param_function_args;

/* Fails with: "NAME" must be `wanted`. */
bool param_refuse(const cJSON *item, const char *wanted, struct outcome *outcome);

/* These add to a failure about an unknown name. The first adds "; did you mean ...", if any of
 * `names` is near. The second falls back on listing them. */
bool offer_nearest(struct outcome *outcome, const char *typed, const char *const *names,
                   size_t count);
void offer_names(struct outcome *outcome, const char *typed, const char *const *names,
                 size_t count);
