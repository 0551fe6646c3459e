#include "daemon/net/front_end.h"

const struct front_end wavelog_front_end;
