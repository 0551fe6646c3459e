#include "daemon/net/front_end.h"

const struct front_end web_front_end;
