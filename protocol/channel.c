#include "protocol/channel.h"

const char *const duplex_names[] = { "none", "+", "-", "split", "off", NULL };
