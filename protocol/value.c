#include "protocol/value.h"

#include <string.h>

#include "protocol/utf8.h"

struct value value_bool(bool truth)
{
    return (struct value){ .kind = VALUE_BOOL, .number = truth };
}

struct value value_int(int64_t number)
{
    return (struct value){ .kind = VALUE_INT, .number = number };
}

struct value value_freq(freq_t freq)
{
    return (struct value){ .kind = VALUE_FREQ, .number = freq };
}

struct value value_seconds(nanos duration)
{
    return (struct value){ .kind = VALUE_SECONDS, .number = duration };
}

struct value value_text(const char *text)
{
    struct value value = { .kind = VALUE_TEXT };

    string_copy(value.text, sizeof value.text, text);
    utf8_make_printable(value.text);
    return value;
}

bool value_equal(const struct value *a, const struct value *b)
{
    return a->kind == b->kind && a->number == b->number && strcmp(a->text, b->text) == 0;
}
