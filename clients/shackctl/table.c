#include "clients/shackctl/table.h"

#include <stdlib.h>

#define GAP 2

struct text *table_cell(struct table *table)
{
    table->cells = must_realloc(table->cells, (table->count + 1) * sizeof *table->cells);
    table->cells[table->count] = (struct text){ 0 };
    return &table->cells[table->count++];
}

static int column_width(const struct table *table, size_t columns, size_t column)
{
    size_t width = 0;

    for (size_t i = column; i < table->count; i += columns)
        width = table->cells[i].length > width ? table->cells[i].length : width;
    return (int)width;
}

static void say_row(const struct table *table, size_t columns, const struct text *row,
                    struct session *session)
{
    struct text line = { 0 };

    for (size_t i = 0; i < columns; i++)
        text_printf(&line, "%-*s", column_width(table, columns, i) + GAP, text_string(&row[i]));
    size_t length = line.length;

    while (length > 0 && line.data[length - 1] == ' ')
        length--;
    session_say(session, "%.*s", (int)length, text_string(&line));
    text_free(&line);
}

void table_finish(struct table *table, size_t columns, struct session *session)
{
    for (size_t i = 0; i + columns <= table->count; i += columns)
        say_row(table, columns, &table->cells[i], session);
    for (size_t i = 0; i < table->count; i++)
        text_free(&table->cells[i]);
    free(table->cells);
    *table = (struct table){ 0 };
}
