#include "daemon/config/scan_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group scan_keys = { .settings = { rows, sizeof(struct scan_config) } };
