#include "clients/shackctl/table.h"

#include <stdlib.h>

#define GAP 2

struct text *table_cell(struct table *table)
{
    table->cells = must_realloc(table->cells, (table->count + 1) * sizeof *table->cells);
    table->cells[table->count] = (struct text){ 0 };
    return &table->cells[table->count++];
}

/* In characters, not bytes. */
static size_t width_of(const struct text *cell)
{
    size_t width = 0;

    for (size_t i = 0; i < cell->length; i++)
        width += (cell->data[i] & 0xC0) != 0x80;
    return width;
}

static void say_row(const size_t *widths, size_t columns, const struct text *row,
                    struct session *session)
{
    struct text line = { 0 };

    for (size_t i = 0; i < columns; i++)
        text_printf(&line, "%s%*s", text_string(&row[i]),
                    (int)(widths[i] - width_of(&row[i])) + GAP, "");
    size_t length = line.length;

    while (length > 0 && line.data[length - 1] == ' ')
        length--;
    session_say(session, "%.*s", (int)length, text_string(&line));
    text_free(&line);
}

void table_finish(struct table *table, size_t columns, struct session *session)
{
    size_t *widths = must_alloc(columns * sizeof *widths);

    for (size_t i = 0; i < table->count; i++)
        widths[i % columns] = MAX(widths[i % columns], width_of(&table->cells[i]));
    for (size_t i = 0; i + columns <= table->count; i += columns)
        say_row(widths, columns, &table->cells[i], session);
    free(widths);
    for (size_t i = 0; i < table->count; i++)
        text_free(&table->cells[i]);
    free(table->cells);
    *table = (struct table){ 0 };
}
