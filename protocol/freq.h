/* Frequencies: whole microhertz, fine enough for a rubidium synthesizer's step. */
#pragma once

/* Linux calls its tick rate HZ. Taking that header first keeps it from redefining ours. */
#include <sys/param.h>
#undef HZ

#include "protocol/outcome.h"

typedef int64_t freq_t;

#define HZ INT64_C(1000000)
#define KHZ (1000 * HZ)
#define MHZ (1000 * KHZ)
#define FREQ_MAX (1000000 * MHZ)

struct freq_range {
    freq_t low, high; /* both included */
};

/* Returned by value, so that `freq_pretty(freq).text` can stand in a printf call. */
struct freq_text {
    char text[64];
};

/* To the nearest multiple of `step`; halves go away from zero. */
freq_t freq_round(freq_t freq, freq_t step);

/* "14.074 MHz", "137.7777 kHz", "-50 Hz": exact, with at least three decimals above 1 kHz. */
struct freq_text freq_pretty(freq_t freq);
/* "143.800 to 148.195 MHz" */
struct freq_text freq_pretty_range(struct freq_range range);
/* "14074000" or "8388608.1306": exact Hz. */
struct freq_text freq_in_hz(freq_t freq);

/* False for a value that is not finite, or is beyond FREQ_MAX either way. */
bool freq_from_hz(double hz, freq_t *freq);

/* Reads a whole string as a decimal number times `unit`, exactly and in any locale: an optional
 * sign, digits with a point or a comma, an optional exponent. False for anything else, and for a
 * result beyond FREQ_MAX either way. */
bool decimal_parse(const char *text, int64_t unit, int64_t *value);
