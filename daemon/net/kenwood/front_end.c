#include "daemon/net/front_end.h"

const struct front_end kenwood_front_end;
