/* The keys of a radio's section that concern a beacon that starts by itself. */
#pragma once

#include "daemon/config/key_group.h"
#include "protocol/pattern/beacon.h"

struct beacon_config {
    struct recipe numbers; /* its texts are kept below */
    struct setting_file script;
    char text[SETTING_TEXT_SIZE], call[SETTING_TEXT_SIZE], locator[SETTING_TEXT_SIZE];
    char freq[SETTING_TEXT_SIZE], power[SETTING_TEXT_SIZE], band[SETTING_TEXT_SIZE];
};

extern const struct key_group beacon_keys;

bool beacon_is_configured(const struct beacon_config *config);
bool beacon_from_config(const struct beacon_config *config, struct beacon *beacon,
                        struct outcome *outcome);
