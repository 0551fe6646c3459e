/* Typed values that only one model knows: its own state fields and its functions' arguments. */
#pragma once

#include "protocol/freq.h"

enum value_kind { VALUE_NONE, VALUE_BOOL, VALUE_INT, VALUE_FREQ, VALUE_TEXT };

struct value {
    enum value_kind kind;
    int64_t number; /* a bool, an integer or a freq_t */
    char text[48];
};

struct value value_bool(bool truth);
struct value value_int(int64_t number);
struct value value_freq(freq_t freq);
struct value value_text(const char *text); /* copied, and made printable */

bool value_equal(const struct value *a, const struct value *b);
