/* How far a radio's true frequency lies above the one that it is given, and reports. */
#pragma once

#include "protocol/bands.h"

/* All zeroes corrects nothing. */
struct correction {
    freq_t offset;      /* wherever no band has its own */
    struct bands bands; /* the radio's amateur bands */
    struct {
        bool has_own;
        freq_t offset;
    } by_band[BANDS_MAX];
};

/* A generator's 0, which is "off", is never corrected. */
freq_t correction_at(const struct correction *correction, freq_t freq);
