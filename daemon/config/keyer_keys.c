#include "daemon/config/keyer_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group keyer_keys = { .settings = { rows, sizeof(struct keyer_config) } };
