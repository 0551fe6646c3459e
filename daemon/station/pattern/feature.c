#include "daemon/station/feature.h"

const struct feature pattern_feature = { .kind = COMMAND_PATTERN };
