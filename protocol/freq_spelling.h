/* Frequencies as people type them. */
#pragma once

#include "protocol/freq.h"

struct typed_freq {
    freq_t freq;   /* negative after a minus sign */
    bool has_sign; /* "+1k" and "-500" are steps or offsets */
    bool has_unit; /* without one, the number was taken as Hz */
};

/* Reads "14.074M", "14074k", "7,030 MHz", "14 074 000", "14.074.000" or "+1k". A spelling with two
 * sensible readings, such as "14,074 kHz", fails with a message that offers both. */
bool freq_parse(const char *text, struct typed_freq *typed, struct outcome *outcome);
