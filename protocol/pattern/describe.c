#include "protocol/pattern/describe.h"

static void add_step(struct text *out, const struct pattern_step *step)
{
    json_open(out, NULL, '{');
    json_seconds(out, "at", step->at);
    json_bool(out, "on", step->on);
    if (step->on)
        json_hz(out, "offset_hz", step->offset);
    json_close(out, '}');
}

void json_beacon_members(struct text *out, const struct beacon *beacon, size_t first_step)
{
    const struct pattern *pattern = &beacon->pattern;
    struct pattern_extent extent = pattern_measure(pattern);
    size_t end = MIN(pattern->count, first_step + STEPS_A_REPLY);

    json_string(out, "mode", beacon_mode_names[beacon->mode]);
    json_string(out, "title", beacon->title);
    json_raw(out, "hz", beacon->nominal ? freq_in_hz(beacon->nominal).text : "null");
    json_seconds(out, "seconds", pattern->length);
    json_bool(out, "repeats", beacon_repeats(beacon));
    json_hz(out, "min_offset_hz", extent.offsets.low);
    json_hz(out, "max_offset_hz", extent.offsets.high);
    json_string(out, "ignored", pattern->ignored);
    json_int(out, "ignored_count", (int64_t)pattern->ignored_count);
    json_int(out, "step_count", (int64_t)pattern->count);
    json_open(out, "steps", '[');
    for (size_t i = first_step; i < end; i++)
        add_step(out, &pattern->steps[i]);
    json_close(out, ']');
    if (end < pattern->count)
        json_int(out, "next_step", (int64_t)end);
    else
        json_raw(out, "next_step", "null");
}
