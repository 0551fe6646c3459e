/* A radio's state and abilities as JSON. */
#pragma once

#include "protocol/caps.h"
#include "protocol/json/write.h"
#include "protocol/state.h"

void json_state(struct text *out, const char *key, const struct radio_state *state);

/* These add members to an object that is open. */
void json_dial_members(struct text *out, const struct dial *dial);
void json_caps_members(struct text *out, const struct caps *caps);
