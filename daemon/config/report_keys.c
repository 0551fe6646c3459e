#include "daemon/config/report_keys.h"

static const struct setting rows[] = {
    { 0 },
};

const struct key_group report_keys = { .settings = { rows, sizeof(struct report_config) } };
