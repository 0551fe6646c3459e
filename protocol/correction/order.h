/* What a client asks about frequency correction. The command's freq is the offset. */
#pragma once

#include "protocol/freq.h"

#define CORRECTION_MAX (10 * KHZ)

struct correction_order {
    bool for_band;
    freq_t band_at; /* a frequency in that band */
    bool clear;     /* that band's offset, or else all offsets */
};
