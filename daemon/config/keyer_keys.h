/* The keys of a radio's section that concern the Morse keyer. */
#pragma once

#include "daemon/config/key_group.h"

struct keyer_config {
    int wpm;
    nanos lead; /* from the transmitter being ready to the first element */
    nanos hang; /* from the last element to the unkey; a word space if that is longer */
};

extern const struct key_group keyer_keys;
