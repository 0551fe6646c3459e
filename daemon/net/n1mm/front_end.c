#include "daemon/net/front_end.h"

const struct front_end n1mm_front_end;
