/* The keys that one of the station's features adds to a radio's section. */
#pragma once

#include "backends/setting.h"
#include "protocol/caps.h"

struct key_group {
    struct settings settings;

    /* Whether --check shows them for this radio. NULL: always. */
    bool (*applies)(const struct caps *caps);

    /* Fails if the values do not suit each other or the radio; *key then names the one to blame.
     * May be NULL. */
    bool (*check)(const void *values, const struct caps *caps, const char **key,
                  struct outcome *outcome);
};
