#include "protocol/memory/chirp_columns.h"

#include <string.h>
#include <strings.h>

#define HEADING_SIZE 32

const struct chirp_column chirp_columns[CHIRP_COLUMN_COUNT] = {
    { "Location", CELL_NUMBER, .aliases = { "loc", "number", "memory" } },
    { "Name", CELL_NAME, .aliases = { "channelname" }, .stand_ins = { "call", "callsign" } },
    { "Frequency", CELL_FREQ, .aliases = { "freq" },
      .stand_ins = { "output", "outputfreq", "outputfrequency" } },
    { "Duplex", CELL_DUPLEX, .aliases = { "dup" },
      .stand_ins = { "input", "inputfreq", "inputfrequency" } },
    { "Offset", CELL_OFFSET, .aliases = { "shift" } },
    { "Tone", CELL_TONE_MODE, EXTRA_TONE_MODE, .aliases = { "tonemode" },
      .stand_ins = { "uplinktone", "ctcss", "pl" } },
    { "rToneFreq", CELL_TONE, EXTRA_R_TONE, .usual = "88.5" },
    { "cToneFreq", CELL_TONE, EXTRA_C_TONE, .usual = "88.5" },
    { "DtcsCode", CELL_DCS, EXTRA_DCS, .usual = "023" },
    { "DtcsPolarity", CELL_POLARITY, EXTRA_DCS_POLARITY, .usual = "NN" },
    { "RxDtcsCode", CELL_DCS, EXTRA_RX_DCS, .usual = "023" },
    { "CrossMode", CELL_CROSS_MODE, EXTRA_CROSS_MODE, .usual = "Tone->Tone" },
    { "Mode", CELL_MODE, .extra = EXTRA_MODE, .stand_ins = { "modes" } },
    { "TStep", CELL_STEP, EXTRA_STEP, .usual = "5.00", .aliases = { "step", "tuningstep" } },
    { "Skip", CELL_SKIP, .extra = EXTRA_PRIORITY },
    /* CHIRP gives a row with no power the same. */
    { "Power", CELL_WORD, EXTRA_POWER, .usual = "50W" },
    { "Comment", CELL_COMMENT, .aliases = { "comments", "notes" } },
    { "URCALL", CELL_WORD, .extra = EXTRA_URCALL },
    { "RPT1CALL", CELL_WORD, .extra = EXTRA_RPT1CALL },
    { "RPT2CALL", CELL_WORD, .extra = EXTRA_RPT2CALL },
    { "DVCODE", CELL_WORD, .extra = EXTRA_DVCODE },
};

/* Those that are not Hamlib's. */
static const struct {
    const char *name;
    enum mode mode;
    bool written;
} modes[] = {
    { "NFM", MODE_FMN, true },   { "DIG", MODE_PKTUSB, true },  { "PKT", MODE_PKTFM, true },
    { "NAM", MODE_AM, false },   { "NCW", MODE_CW, false },     { "NCWR", MODE_CWR, false },
    { "FSK", MODE_RTTY, false }, { "FSKR", MODE_RTTYR, false },
};

static const struct chirp_column *column_of(enum extra extra)
{
    const struct chirp_column *column = chirp_columns;

    while (column->kind < CELL_MODE || column->extra != extra)
        column++;
    return column;
}

const char *chirp_title_of(enum extra extra)
{
    return column_of(extra)->title;
}

const char *chirp_extra(const struct memory *memory, enum extra extra)
{
    const char *usual = column_of(extra)->usual;

    return memory->extras[extra][0] || !usual ? memory->extras[extra] : usual;
}

static bool is_among(const char *word, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count && names[i]; i++) {
        if (strcasecmp(word, names[i]) == 0)
            return true;
    }
    return false;
}

static freq_t cut_unit(char *word, size_t length)
{
    static const struct {
        const char *name;
        freq_t size;
    } units[] = { { "mhz", MHZ }, { "khz", KHZ }, { "hz", HZ } };

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        size_t size = strlen(units[i].name);

        if (length > size && strcasecmp(word + length - size, units[i].name) == 0) {
            word[length - size] = '\0';
            return units[i].size;
        }
    }
    return MHZ;
}

struct chirp_heading chirp_heading_read(const char *text)
{
    char word[HEADING_SIZE] = "";
    size_t length = 0;

    for (; *text && length < sizeof word - 1; text++) {
        if (!strchr(" \n_-.#()[]/", *text))
            word[length++] = *text;
    }
    struct chirp_heading heading = { .unit = cut_unit(word, length) };

    for (size_t i = 0; i < CHIRP_COLUMN_COUNT && !heading.column; i++) {
        const struct chirp_column *column = &chirp_columns[i];

        heading.stands_in = is_among(word, column->stand_ins, COUNT_OF(column->stand_ins));
        if (heading.stands_in || strcasecmp(word, column->title) == 0 ||
            is_among(word, column->aliases, COUNT_OF(column->aliases)))
            heading.column = column;
    }
    return heading;
}

const char *chirp_mode_name(enum mode mode)
{
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (modes[i].written && modes[i].mode == mode)
            return modes[i].name;
    }
    return mode_name(mode);
}

bool chirp_set_mode(struct memory *memory, const char *name, const struct caps *caps)
{
    enum mode mode = caps->start_mode;

    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (strcasecmp(name, modes[i].name) != 0)
            continue;
        memory_set_mode(memory, modes[i].mode, caps);
        if (!modes[i].written)
            string_copy(memory->extras[EXTRA_MODE], MEMORY_EXTRA_SIZE, modes[i].name);
        return true;
    }
    bool automatic = strcasecmp(name, "Auto") == 0;

    if (*name && !automatic && !mode_parse(name, &mode))
        return false;
    memory_set_mode(memory, mode, caps);
    if (automatic)
        string_copy(memory->extras[EXTRA_MODE], MEMORY_EXTRA_SIZE, "Auto");
    return true;
}
