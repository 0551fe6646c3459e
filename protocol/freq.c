#include "protocol/freq.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct unit {
    freq_t size;
    int decimals;
    const char *name;
};

static const struct unit megahertz = { MHZ, 12, "MHz" };
static const struct unit kilohertz = { KHZ, 9, "kHz" };
static const struct unit hertz = { HZ, 6, "Hz" };

freq_t freq_round(freq_t freq, freq_t step)
{
    return (freq + (freq < 0 ? -step : step) / 2) / step * step;
}

static const struct unit *unit_for(freq_t freq)
{
    return llabs(freq) >= MHZ ? &megahertz : llabs(freq) >= KHZ ? &kilohertz : &hertz;
}

/* By hand, from the last digit back: a state has ten frequencies, and printf is slow. */
static struct freq_text digits_in(freq_t freq, const struct unit *unit)
{
    struct freq_text out;
    char *end = out.text + sizeof out.text;
    char *first = end;
    int64_t rest = llabs(freq);
    int kept = unit == &hertz ? 0 : 3;
    int decimals = unit->decimals;

    for (; decimals > kept && rest % 10 == 0; decimals--)
        rest /= 10;
    *--first = '\0';
    for (int place = -decimals; place <= 0 || rest > 0; place++, rest /= 10) {
        if (place == 0 && decimals > 0)
            *--first = '.';
        *--first = (char)('0' + rest % 10);
    }
    if (freq < 0)
        *--first = '-';
    memmove(out.text, first, (size_t)(end - first));
    return out;
}

struct freq_text freq_pretty(freq_t freq)
{
    const struct unit *unit = unit_for(freq);
    struct freq_text out;

    string_format(out.text, sizeof out.text, "%s %s", digits_in(freq, unit).text, unit->name);
    return out;
}

struct freq_text freq_pretty_range(struct freq_range range)
{
    struct freq_text out;

    string_format(out.text, sizeof out.text, "%s to %s",
                  digits_in(range.low, unit_for(range.high)).text, freq_pretty(range.high).text);
    return out;
}

struct freq_text freq_in_hz(freq_t freq)
{
    return digits_in(freq, &hertz);
}

bool freq_from_hz(double hz, freq_t *freq)
{
    if (!isfinite(hz) || fabs(hz) > (double)FREQ_MAX / (double)HZ)
        return false;
    double whole = trunc(hz);
    *freq = (freq_t)whole * HZ + llround((hz - whole) * (double)HZ);
    return true;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* Reads "e7" or "E-03", if there is one. Returns NULL for one that is malformed. */
static const char *read_exponent(const char *at, int *exponent)
{
    if (*at != 'e' && *at != 'E')
        return at;
    bool negative = *++at == '-';
    int size = 0;

    at += *at == '-' || *at == '+';
    if (!is_digit(*at))
        return NULL;
    for (; is_digit(*at); at++)
        size = size < 1000 ? size * 10 + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

/* digits x 10^exponent x unit, rounded. */
static bool scale(int64_t digits, int exponent, int64_t unit, int64_t *value)
{
    for (; unit % 10 == 0; unit /= 10)
        exponent++;
    for (; digits > FREQ_MAX / unit && exponent < 0; exponent++)
        digits /= 10;
    if (digits > FREQ_MAX / unit)
        return false;
    digits *= unit;
    for (; exponent > 0 && digits != 0; exponent--) {
        if (digits > FREQ_MAX / 10)
            return false;
        digits *= 10;
    }
    for (; exponent < 0; exponent++)
        digits = (digits + (exponent == -1 ? 5 : 0)) / 10;
    *value = digits;
    return true;
}

bool decimal_parse(const char *text, int64_t unit, int64_t *value)
{
    const char *at = text + (*text == '-' || *text == '+');
    bool any_digit = false;
    bool in_fraction = false;
    int64_t digits = 0;
    int exponent = 0;

    for (;; at++) {
        if ((*at == '.' || *at == ',') && !in_fraction) {
            in_fraction = true;
            continue;
        }
        if (!is_digit(*at))
            break;
        any_digit = true;
        if (digits < FREQ_MAX / 10)
            digits = digits * 10 + (*at - '0');
        else
            exponent++;
        exponent -= in_fraction;
    }
    at = read_exponent(at, &exponent);
    if (!any_digit || !at || *at != '\0' || !scale(digits, exponent, unit, value))
        return false;
    if (*text == '-')
        *value = -*value;
    return true;
}
