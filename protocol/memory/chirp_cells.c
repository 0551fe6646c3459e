#include "protocol/memory/chirp_cells.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/freq_spelling.h"
#include "protocol/memory/csv.h"

#define DCS_MAX 777
#define SHIFT_MOST (10 * MHZ) /* an input that is further off makes a split */

struct cell {
    const struct chirp_column *column;
    const char *text; /* never empty */
    freq_t unit;
    const struct chirp_cells *cells;
    const struct caps *caps;
    struct chirp_row *row;
    struct memory *memory;
    struct outcome *outcome;
};

static bool refuse(const struct cell *cell, const char *wanted)
{
    return outcome_fail(cell->outcome, REASON_INVALID, "%s is \"%.40s\", but must be %s",
                        cell->column->title, cell->text, wanted);
}

static const struct chirp_heading *duplex_heading(const struct cell *cell)
{
    size_t column = 0;

    while (chirp_columns[column].kind != CELL_DUPLEX)
        column++;
    return &cell->cells->headings[column];
}

/* A repeater directory gives each repeater's input in place of Duplex. */
static bool is_directory(const struct cell *cell)
{
    return duplex_heading(cell)->stands_in;
}

/* The word as it is spelt in the list, or NULL. */
static const char *find_word(const char *text, const char *const *words)
{
    while (*words && strcasecmp(text, *words) != 0)
        words++;
    return *words;
}

#define FIND_WORD(text, ...) find_word(text, (const char *const[]){ __VA_ARGS__, NULL })

static bool keep(const struct cell *cell, const char *text)
{
    const char *usual = cell->column->usual;

    if (strlen(text) >= MEMORY_EXTRA_SIZE)
        return outcome_fail(cell->outcome, REASON_LIMIT, "%s may have at most %d bytes",
                            cell->column->title, MEMORY_EXTRA_SIZE - 1);
    if (!usual || strcmp(text, usual) != 0)
        string_copy(cell->memory->extras[cell->column->extra], MEMORY_EXTRA_SIZE, text);
    return true;
}

/* A spreadsheet may have made 23 into "23.0". */
static bool parse_whole(const char *text, int max, int *number)
{
    int64_t millionths = 0;

    if (!decimal_parse(text, HZ, &millionths) || millionths % HZ != 0 || millionths < 0 ||
        millionths > max * HZ)
        return false;
    *number = (int)(millionths / HZ);
    return true;
}

static bool parse_freq(const char *text, freq_t unit, freq_t *freq)
{
    struct typed_freq typed;
    struct outcome ignored;

    if (decimal_parse(text, unit, freq))
        return true;
    if (!freq_parse(text, &typed, &ignored) || !typed.has_unit)
        return false;
    *freq = typed.freq;
    return true;
}

/* In the column's unit. A spreadsheet with decimal commas makes 145.725000 into 145.725.000. */
static bool parse_cell_freq(const struct cell *cell, freq_t *freq)
{
    char spelling[96];
    struct typed_freq typed;
    struct outcome why;

    string_format(spelling, sizeof spelling, "%s%s", cell->text,
                  cell->unit == MHZ   ? "MHz"
                  : cell->unit == KHZ ? "kHz"
                                      : "Hz");
    if (!freq_parse(spelling, &typed, &why) &&
        !(freq_parse(cell->text, &typed, &why) && typed.has_unit))
        return false;
    *freq = typed.freq;
    return true;
}

static bool refuse_freq(const struct cell *cell, const char *in_megahertz)
{
    if (cell->unit == MHZ)
        return refuse(cell, in_megahertz);
    return refuse(cell,
                  "in the heading's unit, with a decimal point and nothing between thousands");
}

static bool parse_tone(const char *text, int *tone)
{
    freq_t freq = 0;

    return parse_freq(text, HZ, &freq) && tone_from_freq(freq, tone);
}

static bool read_number(const struct cell *cell)
{
    /* There, Location is the town. */
    if (is_directory(cell) && cell->text[strspn(cell->text, "0123456789.,")] != '\0')
        return memory_set_comment(cell->memory, cell->text, cell->outcome);
    return parse_whole(cell->text, MEMORY_NUMBER_MAX, &cell->memory->channel.number) ||
           refuse(cell, "a memory's number, from 0 to 99999");
}

static bool read_name(const struct cell *cell)
{
    return memory_set_name(cell->memory, csv_unguarded(cell->text), cell->outcome);
}

static bool read_comment(const struct cell *cell)
{
    return memory_set_comment(cell->memory, csv_unguarded(cell->text), cell->outcome);
}

static bool read_freq(const struct cell *cell)
{
    freq_t *freq = &cell->memory->channel.freq;

    return (parse_cell_freq(cell, freq) && *freq >= 0) ||
           refuse_freq(cell, "in MHz, such as 145.500, or have a unit");
}

static bool read_input(const struct cell *cell)
{
    struct channel *channel = &cell->memory->channel;
    freq_t input = 0;

    if (!parse_cell_freq(cell, &input) || input < 0)
        return outcome_fail(cell->outcome, REASON_INVALID,
                            "the input is \"%.40s\", but must be a frequency, or empty",
                            cell->text);
    freq_t shift = input - channel->freq;

    if (input == 0 || shift == 0)
        return true;
    channel->duplex = llabs(shift) > SHIFT_MOST ? DUPLEX_SPLIT
                      : shift > 0               ? DUPLEX_PLUS
                                                : DUPLEX_MINUS;
    channel->offset = channel->duplex == DUPLEX_SPLIT ? input : llabs(shift);
    return true;
}

static bool read_duplex(const struct cell *cell)
{
    if (is_directory(cell))
        return read_input(cell);
    const char *text = cell->text + (cell->text[0] == '\''); /* as typed into a spreadsheet */
    enum duplex *duplex = &cell->memory->channel.duplex;

    if (FIND_WORD(text, "+", "plus"))
        *duplex = DUPLEX_PLUS;
    else if (FIND_WORD(text, "-", "minus", "\u2212", "\u2013"))
        *duplex = DUPLEX_MINUS;
    else if (FIND_WORD(text, "split"))
        *duplex = DUPLEX_SPLIT;
    else if (FIND_WORD(text, "off"))
        *duplex = DUPLEX_OFF;
    else if (!FIND_WORD(text, "none", "simplex"))
        return refuse(cell, "+, -, split, off or empty");
    return true;
}

static bool has_input(const struct cell *cell)
{
    return *cell->cells->texts[duplex_heading(cell)->column - chirp_columns] != '\0';
}

/* Some lists put the direction here, as a sign. */
static bool read_offset(const struct cell *cell)
{
    struct channel *channel = &cell->memory->channel;

    if (is_directory(cell) && has_input(cell))
        return true;
    if (!parse_cell_freq(cell, &channel->offset))
        return refuse_freq(cell, "in MHz, such as 0.600, or have a unit");
    enum duplex sign = channel->offset < 0 ? DUPLEX_MINUS : DUPLEX_PLUS;

    channel->offset = llabs(channel->offset);
    if (channel->offset == 0)
        return true;
    if (sign == DUPLEX_PLUS && cell->text[0] != '+')
        return (duplex_heading(cell)->column && !is_directory(cell)) ||
               refuse(cell, "written with + or -, or have a Duplex column beside it");
    if (channel->duplex == DUPLEX_NONE)
        channel->duplex = sign;
    return channel->duplex == sign || refuse(cell, "without a sign, or agree with Duplex");
}

/* Of "DMR FM EchoLink", the first that the radio has. */
static bool choose_mode(const struct cell *cell)
{
    for (const char *at = cell->text; *at; at += strspn(at, " /,")) {
        int length = (int)strcspn(at, " /,");
        char word[MEMORY_EXTRA_SIZE];

        string_format(word, sizeof word, "%.*s", length, at);
        at += length;
        if (length > 0 && chirp_set_mode(cell->memory, word, cell->caps) &&
            (cell->caps->modes & MODE_BIT(cell->memory->channel.mode)))
            return true;
    }
    return false;
}

static bool read_mode(const struct cell *cell)
{
    if (!chirp_set_mode(cell->memory, cell->text, cell->caps) && !choose_mode(cell))
        string_format(cell->row->problem, CHIRP_PROBLEM_SIZE,
                      "the radio has no %.20s; its modes are %s", cell->text,
                      mode_list(cell->caps->modes).text);
    return true;
}

static bool read_skip(const struct cell *cell)
{
    if (FIND_WORD(cell->text, "P"))
        return keep(cell, "P");
    cell->memory->skip = FIND_WORD(cell->text, "S", "skip", "yes", "true") != NULL;
    return cell->memory->skip || FIND_WORD(cell->text, "no", "false") ||
           refuse(cell, "S, P or empty");
}

static bool read_polarity(const struct cell *cell)
{
    const char *word = FIND_WORD(cell->text, "NN", "NR", "RN", "RR");

    return word ? keep(cell, word) : refuse(cell, "NN, NR, RN or RR");
}

static bool read_cross_mode(const struct cell *cell)
{
    const char *word = FIND_WORD(csv_unguarded(cell->text), "Tone->Tone", "Tone->DTCS", "Tone->",
                                 "DTCS->Tone", "DTCS->DTCS", "DTCS->", "->Tone", "->DTCS");

    return word ? keep(cell, word) : refuse(cell, "one of CHIRP's, such as Tone->DTCS");
}

/* "023" or "D023" */
static bool parse_dcs(const char *text, char digits[MEMORY_EXTRA_SIZE])
{
    int code = 0;

    if (!parse_whole(text + (toupper((unsigned char)*text) == 'D'), DCS_MAX, &code))
        return false;
    string_format(digits, MEMORY_EXTRA_SIZE, "%03d", code);
    return true;
}

static bool read_tone_mode(const struct cell *cell)
{
    const char *word = FIND_WORD(cell->text, "Tone", "TSQL", "DTCS", "DTCS-R", "TSQL-R", "Cross");

    if (word)
        return keep(cell, word);
    /* Directories, and lists made by hand, give the code or the tone itself. */
    if (toupper((unsigned char)*cell->text) == 'D' &&
        parse_dcs(cell->text, cell->memory->extras[EXTRA_DCS]))
        return keep(cell, "DTCS");
    return FIND_WORD(cell->text, "none", "(none)", "off", "CSQ") ||
           parse_tone(cell->text, &cell->memory->channel.tone) ||
           refuse(cell, "Tone, TSQL, DTCS, DTCS-R, TSQL-R, Cross, a tone in Hz, or empty");
}

static bool read_tone(const struct cell *cell)
{
    int tone = 0;

    if (!parse_tone(cell->text, &tone))
        return refuse(cell, "a tone in Hz, such as 88.5");
    return tone == 0 || keep(cell, tone_text(tone).text);
}

static bool read_dcs(const struct cell *cell)
{
    char digits[MEMORY_EXTRA_SIZE];

    return parse_dcs(cell->text, digits) ? keep(cell, digits)
                                         : refuse(cell, "a DCS code, such as 023");
}

static bool read_step(const struct cell *cell)
{
    char digits[MEMORY_EXTRA_SIZE];
    freq_t step = 0;

    if (!parse_freq(cell->text, KHZ, &step) || step < 0 || step > 1000 * MHZ)
        return refuse(cell, "in kHz, such as 12.5");
    int hundredths = (int)(freq_round(step, KHZ / 100) / (KHZ / 100));

    string_format(digits, sizeof digits, "%d.%02d", hundredths / 100, hundredths % 100);
    return keep(cell, digits);
}

static bool read_word(const struct cell *cell)
{
    return keep(cell, csv_unguarded(cell->text));
}

static bool (*const readers[])(const struct cell *cell) = {
    [CELL_NUMBER] = read_number,
    [CELL_NAME] = read_name,
    [CELL_FREQ] = read_freq,
    [CELL_DUPLEX] = read_duplex,
    [CELL_OFFSET] = read_offset,
    [CELL_COMMENT] = read_comment,
    [CELL_MODE] = read_mode,
    [CELL_SKIP] = read_skip,
    [CELL_TONE_MODE] = read_tone_mode,
    [CELL_TONE] = read_tone,
    [CELL_DCS] = read_dcs,
    [CELL_STEP] = read_step,
    [CELL_WORD] = read_word,
    [CELL_POLARITY] = read_polarity,
    [CELL_CROSS_MODE] = read_cross_mode,
};

/* As in CHIRP, a file with only one of the two tone columns means it for both. */
static void share_lone_tone(const struct chirp_cells *cells, struct memory *memory)
{
    for (size_t i = 0; i < CHIRP_COLUMN_COUNT; i++) {
        enum extra extra = chirp_columns[i].extra;

        if (chirp_columns[i].kind == CELL_TONE && !cells->texts[i])
            memcpy(memory->extras[extra],
                   memory->extras[extra == EXTRA_R_TONE ? EXTRA_C_TONE : EXTRA_R_TONE],
                   MEMORY_EXTRA_SIZE);
    }
}

/* The access tone is the one that is sent. */
static void settle_tone(struct memory *memory)
{
    const char *mode = memory->extras[EXTRA_TONE_MODE];
    int *tone = &memory->channel.tone;
    int given = *tone;

    *tone = 0;
    if (given)
        memory_set_tone(memory, given);
    else if (strcmp(mode, "TSQL") == 0)
        parse_tone(chirp_extra(memory, EXTRA_C_TONE), tone);
    else if (strcmp(mode, "Tone") == 0 ||
             (strcmp(mode, "Cross") == 0 &&
              strncasecmp(chirp_extra(memory, EXTRA_CROSS_MODE), "Tone", 4) == 0))
        parse_tone(chirp_extra(memory, EXTRA_R_TONE), tone);
}

/* Without this, a repeater would be called on its output. */
static void check_offset(struct chirp_row *row)
{
    const struct channel *channel = &row->memory.channel;
    bool shifts = channel->duplex == DUPLEX_PLUS || channel->duplex == DUPLEX_MINUS;

    if ((shifts || channel->duplex == DUPLEX_SPLIT) && channel->offset == 0)
        string_format(row->problem, CHIRP_PROBLEM_SIZE, "its Duplex is %s, and it has no Offset",
                      duplex_names[channel->duplex]);
    else if (shifts && channel->offset >= channel->freq)
        string_format(row->problem, CHIRP_PROBLEM_SIZE,
                      "its Offset is %s; if that column is in kHz, head it \"Offset (kHz)\"",
                      freq_pretty(channel->offset).text);
}

bool chirp_read_cells(const struct chirp_cells *cells, const struct caps *caps,
                      struct chirp_row *row, struct outcome *outcome)
{
    struct memory *memory = &row->memory;

    memory->channel = (struct channel){ .number = NO_CHANNEL, .mode = caps->start_mode };
    for (size_t i = 0; i < CHIRP_COLUMN_COUNT; i++) {
        const struct cell cell = { &chirp_columns[i],
                                   cells->texts[i],
                                   cells->headings[i].unit,
                                   cells,
                                   caps,
                                   row,
                                   memory,
                                   outcome };

        if (cell.text && *cell.text && !readers[cell.column->kind](&cell))
            return false;
    }
    share_lone_tone(cells, memory);
    settle_tone(memory);
    check_offset(row);
    return true;
}
