/* Reads back what state.h writes, as far as rigctld_serve and the dial's arithmetic need it. What
 * is missing or malformed reads as zero, so a strange peer cannot make them fail. */
#pragma once

#include "protocol/caps.h"
#include "protocol/json/read.h"
#include "protocol/state.h"

#define READ_FILTERS_MAX 64

/* Caps, and what they point to. It must not be copied. All zeroes is empty. */
struct read_caps {
    struct caps caps;
    cJSON *source;
    struct filter filters[READ_FILTERS_MAX + 1];
    struct function *functions;
};

/* `radio` is an item of list_radios. Replaces what `read` held. */
void json_read_caps(const cJSON *radio, struct read_caps *read);
void read_caps_release(struct read_caps *read);

/* Sets the dial, `online`, `ptt`, `dcd` and `tx`, and the keyer's speed in `topics`. */
void json_read_state(const cJSON *object, struct radio_state *state,
                     struct details topics[TOPIC_COUNT]);

/* A member in seconds, from 0 to an hour. */
nanos json_read_seconds(const cJSON *object, const char *key);
