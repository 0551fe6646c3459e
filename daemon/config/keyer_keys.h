/* The keys of a radio's section that concern the Morse keyer. */
#pragma once

#include "daemon/config/key_group.h"

struct keyer_config {
    bool unused;
};

extern const struct key_group keyer_keys;
