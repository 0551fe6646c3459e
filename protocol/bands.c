#include "protocol/bands.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "protocol/freq_spelling.h"

#define REGIONS 3
#define WORD_SIZE 40

/* Edges in Hz for regions 1, 2 and 3. Zeroes mean that the region has no such band. */
static const struct amateur_band {
    const char *name;
    int32_t edges[REGIONS][2];
} amateur_bands[] = {
    { "2190m", { { 135700, 137800 }, { 135700, 137800 }, { 135700, 137800 } } },
    { "630m", { { 472000, 479000 }, { 472000, 479000 }, { 472000, 479000 } } },
    { "160m", { { 1810000, 2000000 }, { 1800000, 2000000 }, { 1800000, 2000000 } } },
    { "80m", { { 3500000, 3800000 }, { 3500000, 4000000 }, { 3500000, 3900000 } } },
    { "60m", { { 5351500, 5366500 }, { 5351500, 5366500 }, { 5351500, 5366500 } } },
    { "40m", { { 7000000, 7200000 }, { 7000000, 7300000 }, { 7000000, 7200000 } } },
    { "30m", { { 10100000, 10150000 }, { 10100000, 10150000 }, { 10100000, 10150000 } } },
    { "20m", { { 14000000, 14350000 }, { 14000000, 14350000 }, { 14000000, 14350000 } } },
    { "17m", { { 18068000, 18168000 }, { 18068000, 18168000 }, { 18068000, 18168000 } } },
    { "15m", { { 21000000, 21450000 }, { 21000000, 21450000 }, { 21000000, 21450000 } } },
    { "12m", { { 24890000, 24990000 }, { 24890000, 24990000 }, { 24890000, 24990000 } } },
    { "10m", { { 28000000, 29700000 }, { 28000000, 29700000 }, { 28000000, 29700000 } } },
    { "6m", { { 50000000, 54000000 }, { 50000000, 54000000 }, { 50000000, 54000000 } } },
    { "4m", { { 70000000, 70500000 } } },
    { "2m", { { 144000000, 146000000 }, { 144000000, 148000000 }, { 144000000, 148000000 } } },
};

int bands_find(const struct bands *bands, freq_t freq)
{
    for (size_t i = 0; i < bands->count; i++) {
        if (freq >= bands->ranges[i].low && freq <= bands->ranges[i].high)
            return (int)i;
    }
    return -1;
}

bool bands_contain(const struct bands *bands, freq_t freq)
{
    return bands_find(bands, freq) >= 0;
}

static freq_t lower(freq_t a, freq_t b)
{
    return a < b ? a : b;
}

static freq_t higher(freq_t a, freq_t b)
{
    return a > b ? a : b;
}

/* Keeps the ranges in order and joins those that overlap. False if there is no room. */
static bool add_range(struct bands *bands, struct freq_range range)
{
    struct freq_range *ranges = bands->ranges;
    size_t first = 0;

    while (first < bands->count && ranges[first].high < range.low)
        first++;
    size_t end = first;

    for (; end < bands->count && ranges[end].low <= range.high; end++) {
        range.low = lower(range.low, ranges[end].low);
        range.high = higher(range.high, ranges[end].high);
    }
    if (end == first && bands->count == BANDS_MAX)
        return false;
    memmove(ranges + first + 1, ranges + end, (bands->count - end) * sizeof range);
    ranges[first] = range;
    bands->count = bands->count + 1 - (end - first);
    return true;
}

static bool is_spot(struct freq_range range)
{
    return range.low == range.high;
}

struct bands bands_intersect(const struct bands *a, const struct bands *b)
{
    struct bands both = { 0 };

    for (size_t i = 0; i < a->count; i++) {
        for (size_t j = 0; j < b->count; j++) {
            struct freq_range shared = { higher(a->ranges[i].low, b->ranges[j].low),
                                         lower(a->ranges[i].high, b->ranges[j].high) };

            bool of_a_spot = is_spot(a->ranges[i]) || is_spot(b->ranges[j]);

            if (shared.low < shared.high || (is_spot(shared) && of_a_spot))
                add_range(&both, shared);
        }
    }
    return both;
}

/* False if the region has no such band. */
static bool band_edges(const struct amateur_band *band, int region, struct freq_range *range)
{
    *range = (struct freq_range){ FREQ_MAX, 0 };
    for (int i = 0; i < REGIONS; i++) {
        if ((region == 0 || region == i + 1) && band->edges[i][0] != 0) {
            range->low = lower(range->low, band->edges[i][0] * HZ);
            range->high = higher(range->high, band->edges[i][1] * HZ);
        }
    }
    return range->high != 0;
}

const char *band_name_at(freq_t freq)
{
    struct freq_range range;

    for (size_t i = 0; i < COUNT_OF(amateur_bands); i++) {
        if (band_edges(&amateur_bands[i], 0, &range) && freq >= range.low && freq <= range.high)
            return amateur_bands[i].name;
    }
    return NULL;
}

struct bands bands_amateur(int region)
{
    struct bands bands = { 0 };
    struct freq_range range;

    for (size_t i = 0; i < COUNT_OF(amateur_bands); i++) {
        if (band_edges(&amateur_bands[i], region, &range))
            add_range(&bands, range);
    }
    return bands;
}

static const struct amateur_band *find_band(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(amateur_bands); i++) {
        if (strcasecmp(name, amateur_bands[i].name) == 0)
            return &amateur_bands[i];
    }
    return NULL;
}

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

/* What follows the dash or "to" between a range's edges, or NULL if there is none. */
static const char *after_dash(const char *at)
{
    static const char *const dashes[] = { "-", "\u2013", "to " };

    for (size_t i = 0; i < COUNT_OF(dashes); i++) {
        if (strncasecmp(at, dashes[i], strlen(dashes[i])) == 0)
            return skip_blanks(at + strlen(dashes[i]));
    }
    return NULL;
}

/* Copies a number and its unit, without the blanks between them, and returns what follows. */
static const char *take_word(const char *at, char *word)
{
    int digits = 0;
    int letters = 0;

    while (isdigit((unsigned char)at[digits]) || at[digits] == '.' ||
           (at[digits] == ',' && isdigit((unsigned char)at[digits + 1])))
        digits++;
    const char *unit = skip_blanks(at + digits);

    while (!after_dash(unit) && isalpha((unsigned char)unit[letters]))
        letters++;
    string_format(word, WORD_SIZE, "%.*s%.*s", digits, at, letters, unit);
    return skip_blanks(unit + letters);
}

static const char *unit_of(const char *word)
{
    return word + strspn(word, "0123456789.,");
}

static bool read_band(const char *name, int region, struct freq_range *range,
                      struct outcome *outcome)
{
    const struct amateur_band *band = find_band(name);

    if (!band && !isdigit((unsigned char)*name))
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.40s\" is neither a band nor a range: write a list such as 80m 40m "
                            "14000k-14350k, or any, or none",
                            name);
    if (!band)
        return outcome_fail(outcome, REASON_INVALID,
                            "\"%.40s\" is neither a band such as 20m nor a range such as "
                            "14000k-14350k",
                            name);
    if (!band_edges(band, region, range))
        return outcome_fail(outcome, REASON_INVALID,
                            "region %d has no %s band: give the edges that your licence allows",
                            region, band->name);
    return true;
}

/* An edge with no unit borrows the other's, as in "14.0-14.35 MHz". */
static bool read_edge(const char *word, const char *other, freq_t *edge, struct outcome *outcome)
{
    char spelling[2 * WORD_SIZE];
    struct typed_freq typed;

    if (find_band(word) && *unit_of(word) == 'm')
        return outcome_fail(outcome, REASON_INVALID,
                            "%s cannot be the edge of a range: list each band, or write MHz", word);
    string_format(spelling, sizeof spelling, "%s%s", word, *unit_of(word) ? "" : unit_of(other));
    if (!freq_parse(spelling, &typed, outcome))
        return false;
    if (!typed.has_unit && typed.freq < MHZ)
        return outcome_fail(outcome, REASON_INVALID, "%s needs a unit: write %sk or %sM", word,
                            word, word);
    *edge = typed.freq;
    return true;
}

static bool read_item(const char **at, int region, struct freq_range *range,
                      struct outcome *outcome)
{
    char low[WORD_SIZE];
    char high[WORD_SIZE];
    const char *rest = take_word(*at, low);

    if (low[0] == '\0')
        return read_band(*at, region, range, outcome);
    *at = rest;
    if (!after_dash(rest))
        return read_band(low, region, range, outcome);
    *at = take_word(after_dash(rest), high);
    if (high[0] == '\0')
        return outcome_fail(outcome, REASON_INVALID, "the range from %s has no upper edge", low);
    if (!read_edge(low, high, &range->low, outcome) || !read_edge(high, low, &range->high, outcome))
        return false;
    if (range->low > range->high)
        return outcome_fail(outcome, REASON_INVALID,
                            "%s-%s runs backwards: write the lower edge first", low, high);
    return true;
}

bool bands_parse(const char *text, int region, struct bands *bands, struct outcome *outcome)
{
    struct bands read = { 0 };
    const char *at = strcasecmp(text, "none") == 0 ? NULL : skip_blanks(text);

    while (at) {
        struct freq_range range;

        if (!read_item(&at, region, &range, outcome))
            return false;
        if (!add_range(&read, range))
            return outcome_fail(outcome, REASON_LIMIT, "there are more than %d ranges: join some",
                                BANDS_MAX);
        at += strspn(at, " \t,");
        at = *at ? at : NULL;
    }
    *bands = read;
    return true;
}

static void print_edge(freq_t edge, struct text *out)
{
    if (edge % HZ == 0)
        text_printf(out, "%sk", freq_in_hz(edge / 1000).text);
    else
        text_printf(out, "%sHz", freq_in_hz(edge).text);
}

void bands_print(const struct bands *bands, struct text *out)
{
    if (bands->count == 0)
        text_add(out, "none");
    for (size_t i = 0; i < bands->count; i++) {
        text_add(out, i > 0 ? " " : "");
        print_edge(bands->ranges[i].low, out);
        text_add_char(out, '-');
        print_edge(bands->ranges[i].high, out);
    }
}
