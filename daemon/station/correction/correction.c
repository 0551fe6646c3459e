#include "daemon/station/correction/correction.h"

/* A band's offset also holds just outside it, so that its edges read the same both ways. */
#define MARGIN (20 * KHZ)

freq_t correction_at(const struct correction *correction, freq_t freq)
{
    for (size_t i = 0; i < correction->bands.count; i++) {
        struct freq_range band = correction->bands.ranges[i];

        if (correction->by_band[i].has_own && freq >= band.low - MARGIN &&
            freq <= band.high + MARGIN)
            return correction->by_band[i].offset;
    }
    return freq == 0 ? 0 : correction->offset;
}
