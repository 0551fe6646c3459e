#include <inttypes.h>
#include <string.h>

#include "protocol/memory/chirp.h"
#include "protocol/memory/chirp_columns.h"
#include "protocol/memory/csv.h"

/* Six decimals, as CHIRP has, and more only for a fraction of a hertz. */
static void add_megahertz(struct text *out, freq_t freq)
{
    text_printf(out, "%" PRId64 ".%06" PRId64, freq / MHZ, freq % MHZ / HZ);
    if (freq % HZ != 0)
        text_printf(out, "%06" PRId64, freq % HZ);
}

static void add_cell(struct text *out, const struct chirp_column *column,
                     const struct memory *memory)
{
    const struct channel *channel = &memory->channel;
    const char *extra = column->kind >= CELL_MODE ? chirp_extra(memory, column->extra) : "";

    switch (column->kind) {
    case CELL_NUMBER:
        text_printf(out, "%d", channel->number);
        break;
    case CELL_NAME:
        csv_add_text(out, channel->name);
        break;
    case CELL_FREQ:
        add_megahertz(out, channel->freq);
        break;
    case CELL_DUPLEX:
        text_add(out, channel->duplex == DUPLEX_NONE ? "" : duplex_names[channel->duplex]);
        break;
    case CELL_OFFSET:
        add_megahertz(out, channel->offset);
        break;
    case CELL_COMMENT:
        csv_add_text(out, memory->comment);
        break;
    case CELL_MODE:
        text_add(out, *extra ? extra : chirp_mode_name(channel->mode));
        break;
    case CELL_SKIP:
        text_add(out, memory->skip ? "S" : extra);
        break;
    case CELL_WORD:
        /* A DVCODE is a number, and must stay one. */
        if (extra[strspn(extra, "0123456789")] == '\0')
            text_add(out, extra);
        else
            csv_add_text(out, extra);
        break;
    default:
        text_add(out, extra);
        break;
    }
}

static void end_cell(struct text *out, size_t column)
{
    text_add(out, column + 1 < CHIRP_COLUMN_COUNT ? "," : "\r\n");
}

void chirp_write_header(struct text *out)
{
    for (size_t i = 0; i < CHIRP_COLUMN_COUNT; i++) {
        text_add(out, chirp_columns[i].title);
        end_cell(out, i);
    }
}

void chirp_write_row(struct text *out, const struct memory *memory)
{
    for (size_t i = 0; i < CHIRP_COLUMN_COUNT; i++) {
        add_cell(out, &chirp_columns[i], memory);
        end_cell(out, i);
    }
}
