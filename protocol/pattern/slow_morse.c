/* Morse for a waterfall. QRSS keys the carrier; FSK CW shifts it; DFCW makes dashes as short as
 * dots, on another tone. */
#include "protocol/morse/code.h"
#include "protocol/pattern/lettering.h"

struct fist {
    nanos dot, dash, gap, letter_gap, word_gap;
    freq_t dot_tone, dash_tone;
    bool carrier_in_gaps;
};

static struct fist fist_for(const struct recipe *recipe)
{
    nanos dot = recipe->element;
    nanos third = dot / 3;
    freq_t mark = recipe->mode == BEACON_FSKCW ? recipe->shift : 0;

    if (recipe->mode == BEACON_DFCW)
        return (struct fist){ .dot = 3 * third,
                              .dash = 3 * third,
                              .gap = third,
                              .letter_gap = 3 * third,
                              .word_gap = 9 * third,
                              .dash_tone = recipe->shift };
    return (struct fist){ .dot = dot,
                          .dash = MORSE_DAH * dot,
                          .gap = dot,
                          .letter_gap = MORSE_LETTER_GAP * dot,
                          .word_gap = MORSE_WORD_GAP * dot,
                          .dot_tone = mark,
                          .dash_tone = mark,
                          .carrier_in_gaps = recipe->mode == BEACON_FSKCW };
}

static void add_gap(struct pattern *pattern, const struct fist *fist, nanos duration)
{
    if (pattern->count == 0)
        return;
    if (fist->carrier_in_gaps)
        pattern_add_tone(pattern, 0, duration);
    else
        pattern_add_silence(pattern, duration);
}

void slow_morse_add(struct pattern *pattern, const struct recipe *recipe)
{
    struct fist fist = fist_for(recipe);
    nanos gap = 0;

    for (const char *at = recipe->text; *at;) {
        struct morse_sign sign;
        struct outcome lacking;
        size_t length = morse_read(at, &sign, &lacking);

        at += length ? length : pattern_ignore(pattern, at);
        if (length == 0)
            continue;
        for (const char *element = sign.elements; *element; element++, gap = fist.gap) {
            bool dash = *element == '-';

            add_gap(pattern, &fist, gap);
            pattern_add_tone(pattern, dash ? fist.dash_tone : fist.dot_tone,
                             dash ? fist.dash : fist.dot);
        }
        gap = sign.elements[0] ? fist.letter_gap : fist.word_gap;
    }
    add_gap(pattern, &fist, fist.word_gap);
}
