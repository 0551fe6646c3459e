/* Typed values that only one model knows: its own state fields and its functions' arguments. */
#pragma once

#include "protocol/freq.h"

enum value_kind {
    VALUE_NONE,
    VALUE_BOOL,
    VALUE_INT,
    VALUE_FREQ,
    VALUE_SECONDS,
    VALUE_TEXT,
    VALUE_FILE /* only as an argument; the text travels beside it */
};

struct value {
    enum value_kind kind;
    int64_t number; /* a bool, an integer, a freq_t or nanos */
    char text[112];
};

struct value value_bool(bool truth);
struct value value_int(int64_t number);
struct value value_freq(freq_t freq);
struct value value_seconds(nanos duration);
struct value value_text(const char *text); /* copied, and made printable */

bool value_equal(const struct value *a, const struct value *b);
