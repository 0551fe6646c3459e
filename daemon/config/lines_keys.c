#include "daemon/config/lines_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group lines_keys = { .settings = { rows, sizeof(struct lines_config) } };
