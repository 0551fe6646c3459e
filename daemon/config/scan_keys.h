/* The keys of a radio's section that concern the scanner. */
#pragma once

#include "daemon/config/key_group.h"

struct scan_config {
    bool unused;
};

extern const struct key_group scan_keys;
