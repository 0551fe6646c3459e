/* What a client asks of the pattern timer. */
#pragma once

#include "protocol/freq.h"

enum pattern_verb { PATTERN_START, PATTERN_GET, PATTERN_PREVIEW, PATTERN_EXPORT };

enum beacon_mode {
    BEACON_UNSAID, /* it follows from a script or a call sign */
    BEACON_SCRIPT,
    BEACON_QRSS,
    BEACON_FSKCW,
    BEACON_DFCW,
    BEACON_HELL,
    BEACON_SWEEP,
    BEACON_WSPR,
};

#define WSPR_NO_POWER (-1)

/* What a pattern is made from. Zero or NULL means "not given", except in `dbm`. */
struct recipe {
    int mode;       /* an enum beacon_mode */
    freq_t nominal; /* not given: the dial's */
    bool once;

    const char *script;

    const char *text;
    nanos element;
    nanos pause; /* off, after each pass */
    freq_t shift, span;

    const char *call, *locator, *band;
    int dbm;
    int duty; /* percent */
    bool ignore_clock;
};

struct pattern_order {
    enum pattern_verb verb;
    struct recipe recipe;
    int first_step; /* of those that a query lists */
};
