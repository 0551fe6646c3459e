#include "daemon/station/feature.h"

const struct feature memory_feature = { .kind = COMMAND_MEMORY };
