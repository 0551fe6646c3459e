/* A transmission that has ended. */
#pragma once

#include "protocol/state.h"

struct transmission {
    char by[CLIENT_NAME_SIZE];
    nanos began; /* UTC */
    nanos length;
    freq_t freq;
    struct outcome ending;
};
