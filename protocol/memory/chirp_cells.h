/* What the cells of one row of CHIRP's CSV mean. */
#pragma once

#include "protocol/memory/chirp.h"
#include "protocol/memory/chirp_columns.h"

/* Each in the order of chirp_columns. A text is NULL where the file has no such column. */
struct chirp_cells {
    const char *texts[CHIRP_COLUMN_COUNT];
    struct chirp_heading headings[CHIRP_COLUMN_COUNT];
};

/* Fails for a cell that makes no sense. A mode that no radio has, or a shift with no size, is only
 * the row's `problem`. */
bool chirp_read_cells(const struct chirp_cells *cells, const struct caps *caps,
                      struct chirp_row *row, struct outcome *outcome);
