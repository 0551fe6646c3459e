#include "clients/shackctl/dial.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/text.h"

static const char *const units[] = { "Hz", "kHz", "MHz" };

/* Finds the different frequencies in range that `number` can be, and spells each. */
static size_t try_units(const char *number, struct freq_range range, freq_t *found,
                        struct text *spellings)
{
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        struct typed_freq typed;
        struct outcome ignored;
        char spelling[96];

        string_format(spelling, sizeof spelling, "%s%s", number, units[i]);
        if (!freq_parse(spelling, &typed, &ignored) || typed.freq < range.low ||
            typed.freq > range.high || (count > 0 && typed.freq == *found))
            continue;
        text_printf(spellings, "%s%s", count++ > 0 ? " or " : "", spelling);
        *found = typed.freq;
    }
    return count;
}

static bool fit_unit(const char *number, struct freq_range range, freq_t *freq,
                     struct outcome *outcome)
{
    struct text spellings = { 0 };
    size_t count = try_units(number, range, freq, &spellings);

    if (count == 0)
        outcome_set(outcome, REASON_OUT_OF_RANGE,
                    "%s is out of range as Hz, kHz and MHz: the radio tunes %s", number,
                    freq_pretty_range(range).text);
    if (count > 1)
        outcome_set(outcome, REASON_INVALID, "\"%s\" is ambiguous: write %s", number,
                    text_string(&spellings));
    text_free(&spellings);
    return count == 1;
}

bool dial_parse(const char *text, struct freq_range range, struct typed_freq *typed,
                struct outcome *outcome)
{
    char *number = must_strdup(text);
    char *comma = strchr(number, ',');

    /* While the unit is open, so is the comma: 14,074 kHz read one way is 14.074 MHz. */
    if (comma && comma == strrchr(number, ',') && number[strspn(number, "0123456789,")] == '\0')
        *comma = '.';
    bool good =
        freq_parse(number, typed, outcome) &&
        (typed->has_unit || typed->has_sign || fit_unit(number, range, &typed->freq, outcome));

    free(number);
    return good;
}
