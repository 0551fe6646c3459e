#include "backends/rigctld/abilities.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/command.h"
#include "protocol/number.h"

#define FIELDS_MAX 7
#define FIELD_SIZE 32

enum part { PROTOCOL, MODEL, REGION, RECEIVE, TRANSMIT, STEPS, FILTERS, TAIL };

struct fields {
    size_t count;
    char at[FIELDS_MAX][FIELD_SIZE];
};

static bool split_fields(const char *line, struct fields *fields)
{
    for (line += strspn(line, " "); *line; line += strspn(line, " ")) {
        size_t length = strcspn(line, " ");

        if (fields->count == FIELDS_MAX || length >= FIELD_SIZE)
            return false;
        memcpy(fields->at[fields->count++], line, length);
        line += length;
    }
    return true;
}

static bool read_mask(const char *text, uint64_t *mask)
{
    char *end = NULL;

    *mask = strtoull(text, &end, 16);
    return end != text && *end == '\0';
}

static mode_set modes_in(uint64_t mask)
{
    mode_set modes = 0;

    for (enum mode mode = 0; mode < MODE_COUNT; mode++) {
        if (mask & mode_hamlib_bits(MODE_BIT(mode)))
            modes |= MODE_BIT(mode);
    }
    return modes;
}

/* Hamlib lists a band once for each group of modes. Leaving one out only narrows tx_bands. */
static void add_band(struct bands *bands, struct freq_range range)
{
    for (size_t i = 0; i < bands->count; i++) {
        struct freq_range *known = &bands->ranges[i];

        if (range.low <= known->high && range.high >= known->low) {
            *known =
                (struct freq_range){ MIN(known->low, range.low), MAX(known->high, range.high) };
            return;
        }
    }
    if (bands->count < BANDS_MAX)
        bands->ranges[bands->count++] = range;
}

static bool take_range(struct abilities *self, const struct fields *fields)
{
    struct freq_range range = { 0 };
    uint64_t mask = 0;
    int64_t milliwatts = 0;

    if (fields->count != FIELDS_MAX || !decimal_parse(fields->at[0], HZ, &range.low) ||
        !decimal_parse(fields->at[1], HZ, &range.high) || !read_mask(fields->at[2], &mask) ||
        !decimal_parse(fields->at[4], 1, &milliwatts) || range.low < 0 || range.high < 0)
        return false;
    if (range.low == 0 && range.high == 0) {
        self->part++;
        return true;
    }
    if (range.high < range.low)
        return true;
    self->modes |= modes_in(mask);
    self->tunes.low = self->tunes.high ? MIN(self->tunes.low, range.low) : range.low;
    self->tunes.high = MAX(self->tunes.high, range.high);
    if (self->part == TRANSMIT) {
        add_band(&self->transmits, range);
        self->max_milliwatts = (int)MAX(self->max_milliwatts, MIN(milliwatts, INT_MAX));
    }
    return true;
}

/* A step or a width of 0 means "any". */
static bool take_pair(struct abilities *self, const struct fields *fields)
{
    uint64_t mask = 0;
    int64_t hz = 0;

    if (fields->count != 2 || !read_mask(fields->at[0], &mask) ||
        !decimal_parse(fields->at[1], 1, &hz) || hz > FREQ_MAX / HZ)
        return false;
    if (mask == 0 && hz == 0)
        self->part++;
    else if (self->part == STEPS)
        self->step = common_divisor(self->step, MAX(hz, 1) * HZ);
    else if (modes_in(mask) && hz > 0 && hz <= PASSBAND_MAX &&
             self->filter_count < ABILITIES_FILTERS_MAX)
        self->filters[self->filter_count++] = (struct filter){ modes_in(mask), (int)hz };
    return true;
}

static bool take_number(struct abilities *self, const char *line)
{
    int64_t number = 0;

    if (!decimal_parse(line, 1, &number) || number < INT_MIN || number > INT_MAX)
        return false;
    if (self->part++ == MODEL)
        self->rig_model = (int)number;
    return true;
}

static const char *value_of(const char *line, const char *key)
{
    return strncmp(line, key, strlen(key)) == 0 ? line + strlen(key) : NULL;
}

static void take_tail(struct abilities *self, const char *line)
{
    const char *ptt_type = value_of(line, "ptt_type=");
    const char *version = value_of(line, "rigctld_version=");
    uint64_t type = 0;

    if (ptt_type && read_mask(ptt_type, &type))
        self->lacks_ptt = type == 0;
    if (version)
        string_copy(self->version, sizeof self->version, version);
}

void abilities_take_line(struct abilities *abilities, const char *line)
{
    struct fields fields = { 0 };

    if (abilities->bad_line || abilities->line_count == INT_MAX)
        return;
    abilities->line_count++;
    if (abilities->part == TAIL) {
        take_tail(abilities, line);
        return;
    }
    bool good = abilities->part < RECEIVE
                    ? take_number(abilities, line)
                    : split_fields(line, &fields) &&
                          (abilities->part < STEPS ? take_range : take_pair)(abilities, &fields);

    if (!good)
        abilities->bad_line = abilities->line_count;
}

bool abilities_check(const struct abilities *abilities, struct outcome *outcome)
{
    if (abilities->bad_line)
        return outcome_fail(outcome, REASON_RADIO_FAULT, "line %d of its dump_state makes no sense",
                            abilities->bad_line);
    return abilities->part == TAIL ||
           outcome_fail(outcome, REASON_RADIO_FAULT, "its dump_state ends after only %d lines",
                        abilities->line_count);
}

bool abilities_equal(const struct abilities *a, const struct abilities *b)
{
    return a->part == b->part && a->rig_model == b->rig_model && a->tunes.low == b->tunes.low &&
           a->tunes.high == b->tunes.high && a->max_milliwatts == b->max_milliwatts &&
           a->modes == b->modes && a->step == b->step && a->lacks_ptt == b->lacks_ptt &&
           strcmp(a->version, b->version) == 0 &&
           memcmp(a->transmits.ranges, b->transmits.ranges, sizeof a->transmits.ranges) == 0 &&
           memcmp(a->filters, b->filters, sizeof a->filters) == 0;
}

void abilities_narrow(const struct abilities *abilities, struct caps *caps)
{
    caps->provisional = false;
    if (abilities->step)
        caps->step = abilities->step;
    if (abilities->tunes.high) {
        caps->tunes = abilities->tunes;
        caps->transmits = abilities->transmits;
    }
    /* Rounding to the step must not lead out of the range. */
    struct freq_range inner = { (caps->tunes.low + caps->step - 1) / caps->step * caps->step,
                                caps->tunes.high / caps->step * caps->step };

    if (inner.low <= inner.high)
        caps->tunes = inner;
    else
        caps->step = HZ;
    if (abilities->modes)
        caps->modes = abilities->modes;
    caps->filters = abilities->filters;
    caps->max_milliwatts = abilities->max_milliwatts;
    if (abilities->lacks_ptt && caps->ptt == PTT_CAT)
        caps->keying_refusal =
            "its rigctld has no PTT; start that with -P RIG, or another PTT type";
}
