#include "daemon/station/trace.h"

#include "daemon/io/log.h"

#define BYTES_A_LINE 48

static const char arrows[] = { [TO_RADIO] = '>', [FROM_RADIO] = '<' };

void trace_bytes(const struct radio_config *radio, enum direction direction, const uint8_t *bytes,
                 size_t count)
{
    if (!log_wants(LOG_TRACE))
        return;
    for (size_t start = 0; start < count; start += BYTES_A_LINE) {
        struct text hex = { 0 };
        struct text plain = { 0 };

        for (size_t i = start; i < count && i < start + BYTES_A_LINE; i++) {
            text_printf(&hex, " %02X", bytes[i]);
            text_printf(&plain, "%c", bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.');
        }
        log_trace("radio %s: %c%s  %s", radio->name, arrows[direction], hex.data, plain.data);
        text_free(&hex);
        text_free(&plain);
    }
}

void trace_lines(const struct radio_config *radio, line_mask before, line_mask after)
{
    const struct wiring *wiring = &radio->wiring;

    if (!log_wants(LOG_TRACE))
        return;
    for (unsigned number = 0; number < LINES_MAX; number++) {
        line_mask line = LINE_BIT(number);

        if ((before ^ after) & wiring->wired & line)
            log_trace("radio %s: %c %s=%d", radio->name,
                      arrows[wiring->outputs & line ? TO_RADIO : FROM_RADIO],
                      wiring->pins[number].label, (after & line) != 0);
    }
}
