/* The keys of a radio's section that concern loggers which control it. */
#pragma once

#include "daemon/config/key_group.h"

struct logger_config {
    bool unused;
};

extern const struct key_group logger_keys;
