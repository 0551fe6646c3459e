#include "protocol/pattern/pattern.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/number.h"
#include "protocol/utf8.h"

#define DAY (86400 * SECONDS)

static void add(struct pattern *pattern, bool on, freq_t offset, nanos duration)
{
    const struct pattern_step *last = pattern->count ? &pattern->steps[pattern->count - 1] : NULL;
    bool is_new = !last || last->on != on || last->offset != offset;

    if (duration == 0)
        return;
    if (duration > PATTERN_DAYS_MAX * DAY - pattern->length ||
        (is_new && pattern->count == PATTERN_STEPS_MAX)) {
        pattern->overflowed = true;
        return;
    }
    if (!pattern->steps || pattern->count == pattern->capacity) {
        pattern->capacity = pattern->capacity * 2 + 64;
        pattern->steps = must_realloc(pattern->steps, pattern->capacity * sizeof *pattern->steps);
    }
    if (is_new)
        pattern->steps[pattern->count++] = (struct pattern_step){ pattern->length, offset, on };
    pattern->length += duration;
}

void pattern_add_tone(struct pattern *pattern, freq_t offset, nanos duration)
{
    add(pattern, true, offset, duration);
}

void pattern_add_silence(struct pattern *pattern, nanos duration)
{
    add(pattern, false, 0, duration);
}

size_t pattern_ignore(struct pattern *pattern, const char *text)
{
    size_t length = MAX(utf8_char_length(text, strnlen(text, 4)), 1);
    size_t used = strlen(pattern->ignored);
    char character[5] = "";

    memcpy(character, text, length);
    utf8_make_printable(character);
    pattern->ignored_count++;
    if (used + length < sizeof pattern->ignored && !strstr(pattern->ignored, character))
        string_copy(pattern->ignored + used, sizeof pattern->ignored - used, character);
    return length;
}

void pattern_free(struct pattern *pattern)
{
    free(pattern->steps);
    *pattern = (struct pattern){ 0 };
}

nanos pattern_step_end(const struct pattern *pattern, size_t step)
{
    return step + 1 < pattern->count ? pattern->steps[step + 1].at : pattern->length;
}

bool pattern_locate(const struct pattern *pattern, nanos elapsed, struct pattern_place *place)
{
    nanos within = elapsed % pattern->length;
    size_t low = 0;

    for (size_t high = pattern->count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;

        if (pattern->steps[middle].at <= within)
            low = middle;
        else
            high = middle;
    }
    *place = (struct pattern_place){ elapsed / pattern->length, low,
                                     elapsed - within + pattern_step_end(pattern, low) };
    return pattern->repeats || place->pass == 0;
}

struct pattern_extent pattern_measure(const struct pattern *pattern)
{
    struct pattern_extent extent = { .shortest = NEVER };

    for (size_t i = 0; i < pattern->count; i++) {
        const struct pattern_step *step = &pattern->steps[i];
        nanos duration = pattern_step_end(pattern, i) - step->at;

        extent.tick = common_divisor(duration, extent.tick);
        extent.shortest = MIN(extent.shortest, duration);
        if (!step->on)
            continue;
        if (!extent.any_on)
            extent.offsets = (struct freq_range){ step->offset, step->offset };
        extent.any_on = true;
        extent.grid = common_divisor(step->offset - extent.offsets.low, extent.grid);
        extent.offsets.low = MIN(extent.offsets.low, step->offset);
        extent.offsets.high = MAX(extent.offsets.high, step->offset);
    }
    return extent;
}

struct freq_text duration_pretty(nanos duration)
{
    static const struct {
        nanos size;
        const char *name;
    } units[] = { { DAY, "d" }, { 3600 * SECONDS, "h" }, { 60 * SECONDS, "min" } };
    nanos rest = freq_round(duration, MILLISECONDS);
    struct freq_text out = { "" };
    size_t used = 0;

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (rest >= units[i].size)
            string_format(out.text + used, sizeof out.text - used, "%s%d %s", used ? " " : "",
                          (int)(rest / units[i].size), units[i].name);
        rest %= units[i].size;
        used = strlen(out.text);
    }
    if (rest > 0 || used == 0) /* microseconds print as microhertz do */
        string_format(out.text + used, sizeof out.text - used, "%s%s s", used ? " " : "",
                      freq_in_hz(rest / MICROSECONDS).text);
    return out;
}
