/* The keys of a radio's section that concern the tools for single lines. */
#pragma once

#include "daemon/config/key_group.h"

struct lines_config {
    bool allow_set;
};

extern const struct key_group lines_keys;
