/* A beacon: the pattern that a recipe makes, and how it is to be sent. */
#pragma once

#include "protocol/caps.h"
#include "protocol/pattern/order.h"
#include "protocol/pattern/pattern.h"

#define BEACON_TEXT_MAX 500 /* bytes */

/* By enum beacon_mode, and then NULL. */
extern const char *const beacon_mode_names[];

/* All zeroes is none. */
struct beacon {
    enum beacon_mode mode;
    struct pattern pattern;
    freq_t nominal; /* 0 until it is known */
    char title[100];

    /* WSPR's pattern is one message, which is sent in some of the two-minute slots. */
    int duty;
    bool once, ignore_clock;
};

bool recipe_is_empty(const struct recipe *recipe);

/* A nominal frequency as people type it. A bare number is Hz, so a small one is refused. */
bool beacon_parse_nominal(const char *text, freq_t *nominal, struct outcome *outcome);

/* After a failure there is nothing to free. */
bool beacon_make(const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome);
void beacon_free(struct beacon *beacon);

bool beacon_repeats(const struct beacon *beacon);

/* Whether a generator can make all its tones, and change between them fast enough. */
bool beacon_check_fits(const struct beacon *beacon, const struct caps *caps, const char *radio,
                       struct outcome *outcome);
