#include "protocol/pattern/drawing.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define WIDTH 66 /* columns in a strip; a multiple of a Hell letter's six */
#define ROWS_MAX 21
#define LINES_MAX 120

struct canvas {
    struct freq_range offsets;
    nanos column;
    size_t rows, columns;
    char *cells; /* the lowest row first */
};

static int64_t divide_up(int64_t a, int64_t b)
{
    assert(b > 0);
    return (a + b - 1) / b;
}

static struct canvas canvas_for(const struct pattern *pattern, nanos column)
{
    struct pattern_extent extent = pattern_measure(pattern);
    int64_t gaps = extent.grid ? (extent.offsets.high - extent.offsets.low) / extent.grid : 0;
    struct canvas canvas = { .offsets = extent.offsets, .rows = (size_t)MIN(gaps + 1, ROWS_MAX) };
    /* A sweep, with more tones than rows, is best seen whole. */
    int64_t strips = gaps >= ROWS_MAX && !column ? 1 : LINES_MAX / (int64_t)(canvas.rows + 2);

    if (!column)
        column = pattern->column ? pattern->column : MAX(extent.tick, extent.shortest / 4);
    canvas.column = column * divide_up(divide_up(pattern->length, column), strips * WIDTH);
    canvas.columns = (size_t)divide_up(pattern->length, canvas.column);
    canvas.cells = must_alloc(canvas.rows * canvas.columns);
    memset(canvas.cells, ' ', canvas.rows * canvas.columns);
    return canvas;
}

static void paint(struct canvas *canvas, freq_t offset, nanos from, nanos to)
{
    freq_t height = canvas->offsets.high - canvas->offsets.low;
    int64_t gaps = (int64_t)canvas->rows - 1;
    size_t row =
        height ? (size_t)(((offset - canvas->offsets.low) * gaps + height / 2) / height) : 0;

    for (int64_t at = from / canvas->column; at * canvas->column < to; at++)
        canvas->cells[row * canvas->columns + (size_t)at] = '#';
}

static void write_row(const struct canvas *canvas, size_t row, size_t first, size_t count,
                      struct text *out)
{
    const char *cells = canvas->cells + row * canvas->columns + first;
    freq_t offset = canvas->offsets.low;

    if (row > 0)
        offset += (canvas->offsets.high - offset) * (int64_t)row / ((int64_t)canvas->rows - 1);
    while (count > 0 && cells[count - 1] == ' ')
        count--;
    text_printf(out, "%9s Hz |%.*s\n", freq_in_hz(freq_round(offset, HZ / 1000)).text, (int)count,
                cells);
}

void pattern_draw(const struct pattern *pattern, nanos column, struct text *out)
{
    struct canvas canvas = canvas_for(pattern, column);

    for (size_t i = 0; i < pattern->count; i++) {
        const struct pattern_step *step = &pattern->steps[i];

        if (step->on)
            paint(&canvas, step->offset, step->at, pattern_step_end(pattern, i));
    }
    for (size_t first = 0; first < canvas.columns; first += WIDTH) {
        size_t count = MIN(WIDTH, canvas.columns - first);

        for (size_t row = canvas.rows; row-- > 0;)
            write_row(&canvas, row, first, count, out);
        text_printf(out, "%13s+", "");
        for (size_t i = 0; i < count; i++)
            text_add_char(out, '-');
        text_printf(out, "\n%14s%s", "", duration_pretty((nanos)first * canvas.column).text);
        if (first == 0)
            text_printf(out, "; a column is %s", duration_pretty(canvas.column).text);
        text_add_char(out, '\n');
    }
    free(canvas.cells);
}
