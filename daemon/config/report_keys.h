/* The keys of a radio's section that say where its frequency is reported. */
#pragma once

#include "daemon/config/key_group.h"

struct report_config {
    bool unused;
};

extern const struct key_group report_keys;
