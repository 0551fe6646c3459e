#include "daemon/station/lines/recording.h"

#include <stdlib.h>

#include "protocol/json/write.h"
#include "protocol/lines/order.h"

#define FIRST_CAPACITY 1024

void recording_start(struct recording *recording, nanos now, line_mask active)
{
    recording_free(recording);
    recording->running = true;
    recording_note(recording, now, active);
}

void recording_note(struct recording *recording, nanos now, line_mask active)
{
    size_t count = recording->count;

    if (!recording->running || (count > 0 && recording->changes[count - 1].active == active))
        return;
    if (count == TRACE_CHANGES_MAX) {
        recording->full = true;
        recording_stop(recording, now);
        return;
    }
    if (count == recording->capacity) {
        recording->capacity = count == 0 ? FIRST_CAPACITY : 2 * count;
        recording->changes =
            must_realloc(recording->changes, recording->capacity * sizeof *recording->changes);
    }
    recording->changes[recording->count++] = (struct line_change){ now, active };
}

void recording_stop(struct recording *recording, nanos now)
{
    if (recording->running)
        recording->end = now;
    recording->running = false;
}

void recording_free(struct recording *recording)
{
    free(recording->changes);
    *recording = (struct recording){ 0 };
}

/* One bit for each wired line, with no gaps. */
static int64_t packed(line_mask active, line_mask wired)
{
    int64_t bits = 0;

    for (unsigned number = LINES_MAX; number-- > 0;) {
        if (wired & LINE_BIT(number))
            bits = 2 * bits + (active >> number & 1);
    }
    return bits;
}

void recording_describe(const struct recording *recording, const struct wiring *wiring, size_t from,
                        nanos now, struct text *out)
{
    nanos start = recording->changes[0].time;

    json_open(out, "result", '{');
    json_open(out, "lines", '[');
    for (unsigned number = 0; number < LINES_MAX; number++) {
        if (wiring->wired & LINE_BIT(number))
            json_string(out, NULL, wiring->pins[number].label);
    }
    json_close(out, ']');
    json_open(out, "changes", '[');
    for (size_t i = from; i < recording->count && i < from + TRACE_PAGE; i++) {
        json_open(out, NULL, '[');
        json_int(out, NULL, (recording->changes[i].time - start) / MICROSECONDS);
        json_int(out, NULL, packed(recording->changes[i].active, wiring->wired));
        json_close(out, ']');
    }
    json_close(out, ']');
    json_int(out, "total", (int64_t)recording->count);
    json_int(out, "length_us",
             ((recording->running ? now : recording->end) - start) / MICROSECONDS);
    json_bool(out, "recording", recording->running);
    json_bool(out, "full", recording->full);
    json_close(out, '}');
}
