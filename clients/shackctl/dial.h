/* A typed frequency, read in the light of what the radio tunes. */
#pragma once

#include "protocol/freq_spelling.h"

/* Like freq_parse, but a number with neither sign nor unit is taken in the one unit that puts it in
 * `range`. If none does, that is REASON_OUT_OF_RANGE; if several do, the message offers each. */
bool dial_parse(const char *text, struct freq_range range, struct typed_freq *typed,
                struct outcome *outcome);
