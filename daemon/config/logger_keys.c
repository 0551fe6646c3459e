#include "daemon/config/logger_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group logger_keys = { .settings = { rows, sizeof(struct logger_config) } };
