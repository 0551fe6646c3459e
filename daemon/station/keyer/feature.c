#include "daemon/station/feature.h"

const struct feature keyer_feature = { .kind = COMMAND_KEYER };
