/* The keys of a radio's section that concern loggers which control it. */
#pragma once

#include "daemon/config/key_group.h"

struct logger_config {
    nanos flrig_lease, flrig_silence;
    char flrig_hosts[SETTING_TEXT_SIZE];
    char kenwood_link[SETTING_TEXT_SIZE]; /* empty is off */
    char kenwood_group[SETTING_TEXT_SIZE];
};

extern const struct key_group logger_keys;
