/* The keys of [daemon] that concern the web panel. */
#pragma once

#include "daemon/config/key_group.h"

struct web_config {
    bool unused;
};

extern const struct key_group web_keys;
