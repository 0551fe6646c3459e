/* Text in columns that are as wide as they need to be. All zeroes is an empty table. */
#pragma once

#include "clients/shackctl/session.h"

struct table {
    struct text *cells;
    size_t count;
};

/* Starts the next cell, row by row. The text can be added to until the next call. */
struct text *table_cell(struct table *table);

/* Writes the table and frees it. */
void table_finish(struct table *table, size_t columns, struct session *session);
