/* Finds the heading and the rows. chirp_cells.c gives them their meaning. */
#include <stdlib.h>
#include <string.h>

#include "protocol/memory/chirp_cells.h"
#include "protocol/memory/csv.h"
#include "protocol/saved_text.h"

#define TITLE_LINES_MAX 50
#define ABSENT CSV_CELLS_MAX

struct reading {
    struct csv_reader csv;
    size_t places[CHIRP_COLUMN_COUNT]; /* where in a row each column is, or ABSENT */
    struct chirp_cells cells;
    size_t width;
    const struct caps *caps;
    struct chirp_file *file;
};

static size_t place_of(const struct reading *reading, enum cell_kind kind)
{
    size_t column = 0;

    while (chirp_columns[column].kind != kind)
        column++;
    return reading->places[column];
}

static bool names_frequency(const char *heading)
{
    const struct chirp_column *column = chirp_heading_read(heading).column;

    return column && column->kind == CELL_FREQ;
}

/* Tries each separator on the line at `at`. On success that row has been read. */
static bool try_heading(struct csv_reader *csv, const char *at, int line)
{
    for (const char *separator = ",;\t|"; *separator; separator++) {
        struct outcome ignored;

        csv->at = at;
        csv->line = line;
        csv->separator = *separator;
        if (!csv_read_row(csv, &ignored))
            continue;
        for (size_t i = 0; i < csv->count; i++) {
            if (names_frequency(csv_cell(csv, i)))
                return true;
        }
    }
    return false;
}

static void ignore_column(struct reading *reading, size_t place)
{
    const char *heading = csv_cell(&reading->csv, place);

    if (*heading)
        text_printf(&reading->file->ignored, "%.*s\n", (int)MIN(strcspn(heading, "\n"), 40),
                    heading);
}

static bool take_column(struct reading *reading, size_t place, struct outcome *outcome)
{
    struct chirp_heading heading = chirp_heading_read(csv_cell(&reading->csv, place));
    size_t index = heading.column ? (size_t)(heading.column - chirp_columns) : 0;
    bool taken = reading->places[index] != ABSENT;

    if (!heading.column || (taken && heading.stands_in)) {
        ignore_column(reading, place);
        return true;
    }
    if (taken && !reading->cells.headings[index].stands_in)
        return outcome_fail(outcome, REASON_INVALID, "two columns give the %s; remove one",
                            heading.column->title);
    if (taken)
        ignore_column(reading, reading->places[index]);
    reading->places[index] = place;
    reading->cells.headings[index] = heading;
    return true;
}

static bool take_heading(struct reading *reading, int line, struct outcome *outcome)
{
    for (size_t i = 0; i < CHIRP_COLUMN_COUNT; i++)
        reading->places[i] = ABSENT;
    reading->width = reading->csv.count;
    for (size_t place = 0; place < reading->width; place++) {
        if (!take_column(reading, place, outcome))
            return outcome_fail(outcome, outcome->reason, "line %d: %s", line, outcome->message);
    }
    return true;
}

static bool read_heading(struct reading *reading, const char *at, struct outcome *outcome)
{
    for (int line = 1; line <= TITLE_LINES_MAX && *at; line++) {
        if (try_heading(&reading->csv, at, line))
            return take_heading(reading, line, outcome);
        at += strcspn(at, "\n");
        at += *at == '\n';
    }
    return outcome_fail(outcome, REASON_INVALID,
                        "none of the first %d lines is a heading with a Frequency column; head "
                        "the columns as CHIRP does: Name, Frequency, Duplex, Offset, Tone",
                        TITLE_LINES_MAX);
}

static size_t count_filled(const struct csv_reader *csv, size_t from)
{
    size_t filled = 0;

    for (size_t i = from; i < csv->count; i++)
        filled += *csv_cell(csv, i) != '\0';
    return filled;
}

/* In any alphabet. */
static bool starts_with_letter(const char *text)
{
    return (unsigned char)*text > '9';
}

/* Blank rows, remarks, a repeated heading, and a number that stands for an empty memory. */
static bool is_no_channel(const struct reading *reading)
{
    const struct csv_reader *csv = &reading->csv;
    const char *freq = csv_cell(csv, place_of(reading, CELL_FREQ));
    const char *number = csv_cell(csv, place_of(reading, CELL_NUMBER));
    size_t filled = count_filled(csv, 0);
    int64_t value = 0;

    if (filled == 0 ||
        (filled == 1 && csv->count >= reading->width && decimal_parse(number, 1, &value)))
        return true;
    /* A name may start with # too. */
    if (csv_cell(csv, 0)[0] == '#')
        return *number == '#' || !decimal_parse(freq, MHZ, &value);
    return starts_with_letter(freq) && names_frequency(freq);
}

/* Spreadsheets leave out empty cells at the end of a row, so a short one may be whole. */
static bool check_width(const struct reading *reading, struct outcome *outcome)
{
    const struct csv_reader *csv = &reading->csv;
    size_t mode = place_of(reading, CELL_MODE);

    if (count_filled(csv, reading->width) > 0)
        return outcome_fail(outcome, REASON_INVALID,
                            "it has %zu cells and the heading has %zu; put quotation marks around "
                            "text with a \"%c\" in it",
                            csv->count, reading->width, csv->separator);
    if (csv->count >= reading->width || (csv->ended && csv->count > place_of(reading, CELL_FREQ) &&
                                         (mode == ABSENT || csv->count > mode)))
        return true;
    return outcome_fail(outcome, REASON_INVALID,
                        "it has %zu cells and the heading has %zu; is the file cut short?",
                        csv->count, reading->width);
}

static struct chirp_row *add_row(struct chirp_file *file)
{
    if (file->count == file->capacity) {
        file->capacity = file->capacity ? 2 * file->capacity : 16;
        file->rows = must_realloc(file->rows, file->capacity * sizeof *file->rows);
    }
    return &file->rows[file->count++];
}

static bool read_row(struct reading *reading, struct outcome *outcome)
{
    struct csv_reader *csv = &reading->csv;
    int line = csv->line;

    if (!csv_read_row(csv, outcome))
        return false;
    if (is_no_channel(reading))
        return true;
    if (reading->file->count == MEMORIES_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "a file may have at most %d channels",
                            MEMORIES_MAX);
    struct chirp_row *row = add_row(reading->file);
    const char *first = csv_cell(csv, 0);

    *row = (struct chirp_row){ .line = line, .memory.channel.number = NO_CHANNEL };
    /* A word on its own heads a group, or ends the list. */
    if (count_filled(csv, 1) == 0 && starts_with_letter(first) && reading->width > 1) {
        string_copy(row->memory.channel.name, CHANNEL_NAME_SIZE, first);
        return true;
    }
    for (size_t i = 0; i < CHIRP_COLUMN_COUNT; i++)
        reading->cells.texts[i] =
            reading->places[i] == ABSENT ? NULL : csv_cell(csv, reading->places[i]);
    return check_width(reading, outcome) &&
           chirp_read_cells(&reading->cells, reading->caps, row, outcome);
}

static bool read_text(struct reading *reading, const struct text *text, struct outcome *outcome)
{
    if (strlen(text_string(text)) < text->length)
        return outcome_fail(outcome, REASON_INVALID, "it is not text; save it as CSV");
    if (!read_heading(reading, text_string(text), outcome))
        return false;
    while (*reading->csv.at) {
        int line = reading->csv.line;

        if (!read_row(reading, outcome))
            return outcome_fail(outcome, outcome->reason, "line %d: %s", line, outcome->message);
    }
    return true;
}

bool chirp_read(const void *bytes, size_t count, const struct caps *caps, struct chirp_file *file,
                struct outcome *outcome)
{
    struct reading reading = { .caps = caps, .file = file };
    struct text text = { 0 };

    saved_text_decode(bytes, count, &text);
    bool read = read_text(&reading, &text, outcome);

    for (size_t i = 0; i < file->count; i++) {
        if (file->rows[i].memory.channel.freq == 0)
            string_copy(file->rows[i].problem, CHIRP_PROBLEM_SIZE, "it has no frequency");
    }
    csv_reader_free(&reading.csv);
    text_free(&text);
    return read;
}

void chirp_file_free(struct chirp_file *file)
{
    free(file->rows);
    text_free(&file->ignored);
    *file = (struct chirp_file){ 0 };
}
