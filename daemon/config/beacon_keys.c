#include "daemon/config/beacon_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group beacon_keys = { .settings = { rows, sizeof(struct beacon_config) } };
