#include "protocol/freq_spelling.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define SPELLING_SIZE 64

/* Amateurs write "mhz" and "mHz" for megahertz, so letter case means nothing. */
static const struct {
    const char *name;
    freq_t size;
} units[] = {
    { "", HZ },     { "Hz", HZ }, { "k", KHZ },  { "kHz", KHZ },      { "kc", KHZ },
    { "MHz", MHZ }, { "M", MHZ }, { "Mc", MHZ }, { "G", 1000 * MHZ }, { "GHz", 1000 * MHZ },
};

/* What word processors and web pages put in place of a space or a minus sign. */
static const struct {
    const char *fancy;
    char plain;
} look_alikes[] = {
    { "\u00a0", ' ' }, { "\u2009", ' ' }, { "\u202f", ' ' }, { "\u2019", ' ' }, { "'", ' ' },
    { "_", ' ' },      { "\t", ' ' },     { "\u2212", '-' }, { "\u2013", '-' },
};

/* A spelling taken apart. */
struct spelling {
    char sign[2];
    char number[SPELLING_SIZE]; /* digits, points, commas and spaces */
    char exponent[SPELLING_SIZE];
    const char *unit_name;
    freq_t unit;
};

static bool make_plain(const char *text, char *plain)
{
    size_t length = 0;

    while (*text && length < SPELLING_SIZE - 1) {
        size_t taken = 1;

        plain[length] = *text;
        for (size_t i = 0; i < COUNT_OF(look_alikes); i++) {
            if (strncmp(text, look_alikes[i].fancy, strlen(look_alikes[i].fancy)) == 0) {
                plain[length] = look_alikes[i].plain;
                taken = strlen(look_alikes[i].fancy);
            }
        }
        text += taken;
        length++;
    }
    while (length > 0 && plain[length - 1] == ' ')
        length--;
    plain[length] = '\0';
    return *text == '\0';
}

/* Copies the leading run of `characters`, and returns what follows it and any spaces. */
static const char *take(const char *at, const char *characters, char *to)
{
    size_t length = strspn(at, characters);

    while (length > 0 && at[length - 1] == ' ')
        length--;
    string_format(to, SPELLING_SIZE, "%.*s", (int)length, at);
    return at + length + strspn(at + length, " ");
}

static bool take_apart(const char *text, struct spelling *spelling)
{
    char plain[SPELLING_SIZE] = "";

    if (!make_plain(text, plain))
        return false;
    const char *at = plain + strspn(plain, " ");

    if (*at == '+' || *at == '-')
        spelling->sign[0] = *at++;
    at = take(at + strspn(at, " "), "0123456789., ", spelling->number);
    if (*at == 'e' || *at == 'E')
        at = take(at, "eE+-0123456789", spelling->exponent);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(at, units[i].name) == 0) {
            spelling->unit_name = units[i].name;
            spelling->unit = units[i].size;
            return true;
        }
    }
    return false;
}

static size_t digits_at(const char *at)
{
    return strspn(at, "0123456789");
}

/* "14.074.00", as a radio's display shows it: megahertz, kilohertz and what is left. */
static bool is_dial_reading(const struct spelling *spelling)
{
    const char *mark = spelling->number + digits_at(spelling->number);

    if (mark == spelling->number || (*mark != '.' && *mark != ',') || digits_at(mark + 1) != 3 ||
        mark[4] != *mark)
        return false;
    size_t last = digits_at(mark + 5);

    return mark[5 + last] == '\0' && last > 0 && (last < 3 || (last == 3 && spelling->unit == MHZ));
}

/* The last point or comma, unless it is one of several that set off thousands. */
static const char *decimal_mark(const char *number)
{
    const char *last = NULL;

    for (const char *at = number; (at = strpbrk(at, ".,")); at++)
        last = at;
    return last && strchr(number, *last) == last ? last : NULL;
}

/* Drops the marks between groups of three digits, and makes `decimal` a point. */
static bool ungroup(const char *number, const char *decimal, char *bare)
{
    size_t run = 0;

    for (const char *at = number; *at; at++) {
        bool in_fraction = decimal && at > decimal;

        if (isdigit((unsigned char)*at) || at == decimal) {
            *bare++ = (char)(at == decimal ? '.' : *at);
            run = at == decimal ? 0 : run + 1;
            continue;
        }
        if (in_fraction ? run != 3 : run == 0 || run > 3 || digits_at(at + 1) != 3)
            return false;
        run = 0;
    }
    *bare = '\0';
    return true;
}

static bool evaluate(const struct spelling *spelling, const char *decimal, freq_t unit,
                     freq_t *freq)
{
    char bare[SPELLING_SIZE];
    char whole[2 * SPELLING_SIZE];

    if (!ungroup(spelling->number, decimal, bare))
        return false;
    string_format(whole, sizeof whole, "%s%s%s", spelling->sign, bare, spelling->exponent);
    return decimal_parse(whole, unit, freq);
}

/* The comma of "14,074 kHz" is a decimal mark in Berlin and sets off thousands in Boston. Before
 * "MHz" only the first reading is sensible. */
static bool is_ambiguous(const struct spelling *spelling)
{
    const char *number = spelling->number;
    size_t lead = digits_at(number);

    return spelling->unit < MHZ && lead >= 1 && lead <= 3 && number[0] != '0' &&
           number[lead] == ',' && digits_at(number + lead + 1) == 3 && number[lead + 4] == '\0' &&
           spelling->exponent[0] == '\0';
}

static bool offer_both(const char *text, const struct spelling *spelling, struct outcome *outcome)
{
    const char *sign = spelling->sign;
    const char *unit = spelling->unit == KHZ ? "kHz" : "Hz";
    int lead = (int)digits_at(spelling->number);
    const char *tail = spelling->number + lead + 1;

    return outcome_fail(outcome, REASON_INVALID,
                        "\"%s\" is ambiguous: write %s%.*s%s %s or %s%.*s.%s %s", text, sign, lead,
                        spelling->number, tail, unit, sign, lead, spelling->number, tail, unit);
}

static bool read_spelling(const struct spelling *spelling, freq_t *freq)
{
    if (is_dial_reading(spelling))
        return evaluate(spelling, spelling->number + digits_at(spelling->number) + 4, KHZ, freq);
    return evaluate(spelling, decimal_mark(spelling->number), spelling->unit, freq);
}

bool freq_parse(const char *text, struct typed_freq *typed, struct outcome *outcome)
{
    struct spelling spelling = { 0 };
    freq_t freq;

    if (!take_apart(text, &spelling) || !read_spelling(&spelling, &freq))
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.60s\" is not a frequency: write one like 14.074M, 14074k or "
                            "14074000",
                            text);
    if (is_ambiguous(&spelling))
        return offer_both(text, &spelling, outcome);
    *typed = (struct typed_freq){
        .freq = freq,
        .has_sign = spelling.sign[0] != '\0',
        .has_unit = spelling.unit_name[0] != '\0',
    };
    return true;
}
