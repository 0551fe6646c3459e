/* When the key goes down and up. Times are counted in dits from an anchor, so neither rounding nor
 * a late edge moves the edges that follow. */
#pragma once

#include "daemon/station/keyer/backlog.h"

enum beat {
    BEAT_DOWN,
    BEAT_UP,
    BEAT_REST,    /* the key stays up */
    BEAT_STARVED, /* the text has run out */
};

struct rhythm {
    nanos anchor;
    int64_t dits; /* from the anchor to the next beat */
    int wpm;
    struct morse_sign sign;
    size_t next_element;
    bool down;
    bool starved; /* so the next element is not overdue, however late its text comes */
    nanos last_up;
};

void rhythm_start(struct rhythm *rhythm, nanos first_beat, int wpm);

nanos rhythm_due(const struct rhythm *rhythm);

/* Takes the beat that is due. */
enum beat rhythm_step(struct rhythm *rhythm, struct backlog *backlog, nanos now);
