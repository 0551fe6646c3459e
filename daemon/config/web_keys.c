#include "daemon/config/web_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group web_keys = { .settings = { rows, sizeof(struct web_config) } };
