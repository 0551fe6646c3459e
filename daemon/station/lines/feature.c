#include "daemon/station/feature.h"

const struct feature lines_feature = { .kind = COMMAND_LINES };
