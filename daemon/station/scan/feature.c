#include "daemon/station/feature.h"

const struct feature scan_feature = { .kind = COMMAND_SCAN };
