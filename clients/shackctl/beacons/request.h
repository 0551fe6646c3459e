/* A recipe, from a command's options and to the daemon. */
#pragma once

#include "clients/shackctl/command.h"
#include "protocol/pattern/beacon.h"

/* These leave the value alone if the option was not given. */
bool option_seconds(struct session *session, const char *name, nanos min, nanos *duration);
bool recipe_take_options(struct session *session, struct recipe *recipe);

/* Starts it on the order's radio. Returns the state, or NULL as session_call does. */
const cJSON *recipe_send(struct session *session, const struct order *order,
                         const struct recipe *recipe);
