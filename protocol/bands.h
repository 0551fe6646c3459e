/* Sets of frequency ranges, and the amateur bands of the three ITU regions. */
#pragma once

#include "protocol/freq.h"
#include "protocol/text.h"

#define BANDS_MAX 28 /* Hamlib takes no more ranges than this */

struct bands {
    size_t count;
    struct freq_range ranges[BANDS_MAX];
};

bool bands_contain(const struct bands *bands, freq_t freq);
/* The index of the range that holds `freq`, or -1. */
int bands_find(const struct bands *bands, freq_t freq);
/* Ranges that only touch share nothing, but a single frequency lies in a range that ends on it. */
struct bands bands_intersect(const struct bands *a, const struct bands *b);

/* `region` is 1, 2 or 3, or 0 for what any of them allows. */
struct bands bands_amateur(int region);

/* The name of the amateur band, of any region, that holds `freq`: "20m". NULL if none does. */
const char *band_name_at(freq_t freq);

/* Reads a list such as "14000k-14350k 20m". Band names take their edges from `region`. */
bool bands_parse(const char *text, int region, struct bands *bands, struct outcome *outcome);

/* Writes the form that bands_parse reads. */
void bands_print(const struct bands *bands, struct text *out);
