/* Rows of separated values (RFC 4180), and text that a spreadsheet must not take for more. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define CSV_CELLS_MAX 256

/* Set the first three members; the rest start as zeroes. */
struct csv_reader {
    const char *at; /* UTF-8 with LF line ends */
    char separator;
    int line; /* of `at` */

    /* The row that was read last. */
    struct text cells;
    size_t starts[CSV_CELLS_MAX];
    size_t count;
    bool ended; /* by a line end, and not by the end of the text */
};

bool csv_read_row(struct csv_reader *reader, struct outcome *outcome);

/* Without the blanks around it. "" beyond the end of the row. */
const char *csv_cell(const struct csv_reader *reader, size_t index);

void csv_reader_free(struct csv_reader *reader);

/* Adds one cell. What a spreadsheet would take for a formula, a number or a date gets an apostrophe
 * in front, which csv_unguarded takes off again. */
void csv_add_text(struct text *out, const char *text);
const char *csv_unguarded(const char *cell);
