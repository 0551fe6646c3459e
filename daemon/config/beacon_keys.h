/* The keys of a radio's section that concern a beacon that starts by itself. */
#pragma once

#include "daemon/config/key_group.h"

struct beacon_config {
    bool unused;
};

extern const struct key_group beacon_keys;
