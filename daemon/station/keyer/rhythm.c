#include "daemon/station/keyer/rhythm.h"

void rhythm_start(struct rhythm *rhythm, nanos first_beat, int wpm)
{
    *rhythm = (struct rhythm){ .anchor = first_beat, .wpm = wpm, .last_up = first_beat };
}

nanos rhythm_due(const struct rhythm *rhythm)
{
    return rhythm->anchor + morse_duration(rhythm->dits, rhythm->wpm);
}

static void move_anchor(struct rhythm *rhythm, nanos anchor)
{
    rhythm->anchor = anchor;
    rhythm->dits = 0;
}

static bool is_inside_sign(const struct rhythm *rhythm)
{
    return rhythm->sign.elements[rhythm->next_element] != '\0';
}

static enum beat lift(struct rhythm *rhythm)
{
    rhythm->down = false;
    rhythm->last_up = rhythm_due(rhythm);
    rhythm->dits += is_inside_sign(rhythm) ? 1 : MORSE_LETTER_GAP;
    return BEAT_UP;
}

static enum beat press(struct rhythm *rhythm, nanos now)
{
    if (rhythm->starved && now > rhythm_due(rhythm))
        move_anchor(rhythm, now);
    rhythm->starved = false;
    rhythm->down = true;
    rhythm->dits += rhythm->sign.elements[rhythm->next_element++] == '-' ? MORSE_DAH : 1;
    return BEAT_DOWN;
}

enum beat rhythm_step(struct rhythm *rhythm, struct backlog *backlog, nanos now)
{
    bool after_space = rhythm->next_element == 0;
    int wpm = 0;

    if (rhythm->down)
        return lift(rhythm);
    if (is_inside_sign(rhythm))
        return press(rhythm, now);
    if (!backlog_take(backlog, &rhythm->sign, &wpm)) {
        rhythm->starved = true;
        return BEAT_STARVED;
    }
    rhythm->next_element = 0;
    if (wpm != rhythm->wpm) {
        move_anchor(rhythm, rhythm_due(rhythm));
        rhythm->wpm = wpm;
    }
    if (is_inside_sign(rhythm))
        return press(rhythm, now);
    rhythm->dits += after_space ? MORSE_WORD_GAP : MORSE_WORD_GAP - MORSE_LETTER_GAP;
    return BEAT_REST;
}
