/* A pattern, written as a script. */
#include <inttypes.h>

#include "protocol/number.h"
#include "protocol/pattern/script.h"

#define TONES 16
#define SPEEDS 16
#define RUBYP2_PATTERN_MAX 256

struct scale {
    nanos element;
    freq_t separation, retune;
};

static bool choose_scale(const struct pattern *pattern, struct scale *scale,
                         struct outcome *outcome)
{
    struct pattern_extent extent = pattern_measure(pattern);
    freq_t low = extent.offsets.low;
    freq_t grid = common_divisor(extent.grid, low);

    if (extent.tick > PATTERN_ELEMENT_MAX)
        extent.tick = common_divisor(extent.tick, PATTERN_ELEMENT_MAX);
    *scale = (struct scale){ extent.tick, grid ? grid : HZ, 0 };
    if (low < -SCRIPT_MIDDLE_TONE * grid ||
        extent.offsets.high >= (TONES - SCRIPT_MIDDLE_TONE) * scale->separation) {
        scale->separation = extent.grid;
        scale->retune = low + SCRIPT_MIDDLE_TONE * extent.grid;
    }
    if (extent.offsets.high - low >= TONES * scale->separation || scale->separation > MHZ)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "a script holds %d evenly spaced tones, at most 1 MHz apart, and this "
                            "pattern does not fit; use a narrower span or another shift",
                            TONES);
    if (extent.tick < PATTERN_ELEMENT_MIN || pattern->length / extent.tick > SCRIPT_SIZE_MAX / 2)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "the times of this pattern have no common element that suits a "
                            "script; make the pause a small multiple of the element");
    return true;
}

/* Repeats the character where that is short, and changes the speed where it is not. */
static void write_run(struct text *out, char character, int64_t elements)
{
    if (elements >= SPEEDS) {
        text_add(out, "SF");
        for (; elements >= SPEEDS; elements -= SPEEDS)
            text_add_char(out, character);
        text_add(out, "S0");
    }
    for (; elements > 0; elements--)
        text_add_char(out, character);
}

static void write_seconds(struct text *out, nanos duration)
{
    text_printf(out, "%" PRId64 ".%09" PRId64, duration / SECONDS, duration % SECONDS);
    while (out->data[out->length - 1] == '0')
        out->length--;
    out->length -= out->data[out->length - 1] == '.';
    text_add(out, "\r\n");
}

bool script_write(const struct pattern *pattern, const char *title, struct text *out,
                  freq_t *retune, struct outcome *outcome)
{
    struct scale scale;

    if (!choose_scale(pattern, &scale, outcome))
        return false;
    write_seconds(out, scale.element);
    text_printf(out, "%s\r\n", freq_in_hz(scale.separation).text);
    size_t start = out->length;

    for (size_t i = 0; i < pattern->count; i++) {
        const struct pattern_step *step = &pattern->steps[i];
        int64_t tone = (step->offset - scale.retune) / scale.separation + SCRIPT_MIDDLE_TONE;

        write_run(out, (char)(step->on ? SCRIPT_DIGITS[tone] : 'X'),
                  (pattern_step_end(pattern, i) - step->at) / scale.element);
    }
    text_add(out, pattern->repeats ? "" : "Q");
    bool suits_dos = out->length - start <= RUBYP2_PATTERN_MAX && scale.element % SECONDS == 0;

    text_printf(out, "\r\n%s\r\n", title);
    if (scale.retune != 0)
        text_printf(out, "Set the nominal frequency %s from where the pattern should start.\r\n",
                    freq_pretty(scale.retune).text);
    if (!suits_dos)
        text_add(out, "Not for RUBYP2, which takes whole seconds and 256 characters.\r\n");
    *retune = scale.retune;
    return true;
}
