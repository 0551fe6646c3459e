#include "backends/setting.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/freq_spelling.h"
#include "protocol/suggest.h"

#define DIGITS "0123456789"
#define TCP_PORT_MAX 65535

/* Largest first. Printing takes the first name of a unit. */
static const struct time_unit {
    nanos size;
    const char *names[7];
} time_units[] = {
    { 3600 * SECONDS, { "h", "hr", "hrs", "hour", "hours" } },
    { 60 * SECONDS, { "min", "m", "mins", "minute", "minutes" } },
    { SECONDS, { "s", "sec", "secs", "second", "seconds" } },
    { MILLISECONDS, { "ms", "msec", "millisecond", "milliseconds" } },
    { MICROSECONDS, { "us", "\u00b5s", "\u03bcs", "usec", "microsecond", "microseconds" } },
    { 1, { "ns" } },
};

static const char *const yes_words[] = { "yes", "on", "true", "1", "y", "enabled", NULL };
static const char *const no_words[] = { "no", "off", "false", "0", "n", "disabled", "none", NULL };

/* The place of `word` in a list that ends with NULL, or -1. */
static int index_of(const char *word, const char *const *words)
{
    for (int i = 0; words[i]; i++) {
        if (strcasecmp(word, words[i]) == 0)
            return i;
    }
    return -1;
}

static bool refuse(const struct setting *row, const char *text, const char *takes,
                   struct outcome *outcome)
{
    if (*text == '\0')
        return outcome_fail(outcome, REASON_INVALID, "%s has no value: it takes %s", row->key,
                            takes);
    return outcome_fail(outcome, REASON_INVALID, "%s takes %s, not \"%.60s\"", row->key, takes,
                        text);
}

static bool parse_bool(const struct setting *row, const char *text, void *field,
                       struct outcome *outcome)
{
    if (index_of(text, yes_words) < 0 && index_of(text, no_words) < 0)
        return refuse(row, text, "yes or no", outcome);
    *(bool *)field = index_of(text, yes_words) >= 0;
    return true;
}

static void print_bool(UNUSED const struct setting *row, const void *field, struct text *out)
{
    text_add(out, *(const bool *)field ? "yes" : "no");
}

/* Digits only: "4,000" must not be taken for 4. */
static bool read_whole(const char *text, int64_t min, int64_t max, int *field)
{
    const char *digits = text + (*text == '-' || *text == '+');
    int64_t number;

    if (digits[strspn(digits, DIGITS)] != '\0' || !decimal_parse(text, 1, &number) ||
        number < min || number > max)
        return false;
    *field = (int)number;
    return true;
}

static bool parse_int(const struct setting *row, const char *text, void *field,
                      struct outcome *outcome)
{
    char takes[80];

    string_format(takes, sizeof takes, "a whole number from %" PRId64 " to %" PRId64, row->min,
                  row->max);
    return read_whole(text, row->min, row->max, field) || refuse(row, text, takes, outcome);
}

static void print_int(UNUSED const struct setting *row, const void *field, struct text *out)
{
    text_printf(out, "%d", *(const int *)field);
}

static bool parse_choice(const struct setting *row, const char *text, void *field,
                         struct outcome *outcome)
{
    int index = index_of(text, row->choices);
    struct text takes = { 0 };
    size_t count = 0;

    if (index >= 0) {
        *(int *)field = index;
        return true;
    }
    for (; row->choices[count]; count++) {
        const char *joint = count == 0 ? "" : row->choices[count + 1] ? ", " : " or ";

        text_printf(&takes, "%s%s", joint, row->choices[count]);
    }
    const char *meant = suggest(text, row->choices, count);

    refuse(row, text, text_string(&takes), outcome);
    if (meant)
        outcome_set(outcome, REASON_INVALID, "%s; did you mean %s?", outcome->message, meant);
    text_free(&takes);
    return false;
}

static void print_choice(const struct setting *row, const void *field, struct text *out)
{
    text_add(out, row->choices[*(const int *)field]);
}

static void write_duration(nanos duration, struct text *out)
{
    const struct time_unit *unit = time_units;

    /* Short times read best in seconds: "180 s", as a user would have written it. */
    while (duration % unit->size != 0 || (unit->size > SECONDS && duration < 600 * SECONDS))
        unit++;
    text_printf(out, "%" PRId64 " %s", duration / unit->size, unit->names[0]);
}

static bool read_duration(const char *text, nanos bare_unit, nanos *duration)
{
    size_t length = strspn(text, DIGITS ".,+-");
    const char *unit_name = text + length + strspn(text + length, " \t");
    nanos unit = *unit_name ? 0 : bare_unit;
    char number[40];

    for (size_t i = 0; i < COUNT_OF(time_units); i++) {
        if (index_of(unit_name, time_units[i].names) >= 0)
            unit = time_units[i].size;
    }
    if (unit == 0 || length >= sizeof number)
        return false;
    string_format(number, sizeof number, "%.*s", (int)length, text);
    return decimal_parse(number, unit, duration);
}

/* "1,500" is one and a half to some, and fifteen hundred to others. */
static bool has_doubtful_comma(const char *text)
{
    const char *mark = text + strspn(text, DIGITS);

    return mark > text && *text != '0' && *mark == ',' && strspn(mark + 1, DIGITS) == 3;
}

static bool parse_duration(const struct setting *row, const char *text, void *field,
                           struct outcome *outcome)
{
    struct text takes = { 0 };
    nanos duration;

    if (has_doubtful_comma(text))
        return outcome_fail(outcome, REASON_INVALID,
                            "%s: \"%.60s\" is ambiguous: drop the comma, or make it a point",
                            row->key, text);
    if (read_duration(text, row->unit, &duration) && duration >= row->min && duration <= row->max) {
        *(nanos *)field = duration;
        return true;
    }
    text_add(&takes, "a time from ");
    write_duration(row->min, &takes);
    text_add(&takes, " to ");
    write_duration(row->max, &takes);
    refuse(row, text, text_string(&takes), outcome);
    text_free(&takes);
    return false;
}

static void print_duration(UNUSED const struct setting *row, const void *field, struct text *out)
{
    write_duration(*(const nanos *)field, out);
}

static bool parse_freq(const struct setting *row, const char *text, void *field,
                       struct outcome *outcome)
{
    struct typed_freq typed;
    char takes[160];

    string_format(takes, sizeof takes, "a frequency from %s to %s", freq_pretty(row->min).text,
                  freq_pretty(row->max).text);
    if (*text == '\0')
        return refuse(row, text, takes, outcome);
    if (!freq_parse(text, &typed, outcome))
        return outcome_fail(outcome, REASON_INVALID, "%s: %s", row->key, outcome->message);
    if (typed.freq < row->min || typed.freq > row->max)
        return refuse(row, text, takes, outcome);
    *(freq_t *)field = typed.freq;
    return true;
}

static void print_freq(UNUSED const struct setting *row, const void *field, struct text *out)
{
    text_add(out, freq_pretty(*(const freq_t *)field).text);
}

static bool parse_port(const struct setting *row, const char *text, void *field,
                       struct outcome *outcome)
{
    if (index_of(text, no_words) >= 0) {
        *(int *)field = 0;
        return true;
    }
    return read_whole(text, 1, TCP_PORT_MAX, field) ||
           refuse(row, text, "a TCP port from 1 to 65535, or off", outcome);
}

static void print_port(const struct setting *row, const void *field, struct text *out)
{
    if (*(const int *)field == 0)
        text_add(out, "off");
    else
        print_int(row, field, out);
}

static bool parse_text(const struct setting *row, const char *text, void *field,
                       struct outcome *outcome)
{
    if (strlen(text) >= SETTING_TEXT_SIZE)
        return outcome_fail(outcome, REASON_INVALID, "%s is too long: it takes at most %d bytes",
                            row->key, SETTING_TEXT_SIZE - 1);
    string_copy(field, SETTING_TEXT_SIZE, text);
    return true;
}

static void print_text(UNUSED const struct setting *row, const void *field, struct text *out)
{
    text_add(out, field);
}

static const struct {
    bool (*parse)(const struct setting *row, const char *text, void *field,
                  struct outcome *outcome);
    void (*print)(const struct setting *row, const void *field, struct text *out);
} kinds[] = {
    [SETTING_BOOL] = { parse_bool, print_bool },
    [SETTING_INT] = { parse_int, print_int },
    [SETTING_CHOICE] = { parse_choice, print_choice },
    [SETTING_DURATION] = { parse_duration, print_duration },
    [SETTING_FREQ] = { parse_freq, print_freq },
    [SETTING_TCP_PORT] = { parse_port, print_port },
    [SETTING_TEXT] = { parse_text, print_text },
    [SETTING_FILE] = { parse_text, print_text }, /* the path; the configuration reads the file */
};

bool setting_parse(const struct setting *row, const char *text, void *values,
                   struct outcome *outcome)
{
    return kinds[row->kind].parse(row, text, (char *)values + row->offset, outcome);
}

void setting_print(const struct setting *row, const void *values, struct text *out)
{
    kinds[row->kind].print(row, (const char *)values + row->offset, out);
}

void settings_apply_defaults(const struct settings *table, void *values)
{
    for (const struct setting *row = table->rows; row && row->key; row++) {
        struct outcome outcome;
        UNUSED bool fits = !row->fallback || setting_parse(row, row->fallback, values, &outcome);

        assert(fits);
    }
}

void *settings_create(const struct settings *table)
{
    void *values = must_alloc(table->size > 0 ? table->size : 1);

    settings_apply_defaults(table, values);
    return values;
}

const struct setting *settings_find(const struct settings *table, const char *key)
{
    for (const struct setting *row = table->rows; row && row->key; row++) {
        if (strcasecmp(row->key, key) == 0)
            return row;
    }
    return NULL;
}
