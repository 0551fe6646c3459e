/* Reads the body of a reply to \dump_state, a line at a time. */
#pragma once

#include "protocol/caps.h"

#define ABILITIES_FILTERS_MAX 60 /* as in Hamlib; any more are passed over */

/* All zeroes has read nothing. A list that the server leaves empty stays zero. */
struct abilities {
    int part;
    int line_count;
    int bad_line; /* the first that made no sense, from 1; or 0 */

    int rig_model;
    struct freq_range tunes; /* gaps are closed up */
    struct bands transmits;
    int max_milliwatts;
    mode_set modes;
    freq_t step; /* divides all of the radio's steps */
    struct filter filters[ABILITIES_FILTERS_MAX + 1];
    size_t filter_count;
    bool lacks_ptt;
    char version[48];
};

void abilities_take_line(struct abilities *abilities, const char *line);

/* After the last line. */
bool abilities_check(const struct abilities *abilities, struct outcome *outcome);

bool abilities_equal(const struct abilities *a, const struct abilities *b);

/* Narrows guessed caps. They then point into `abilities`. */
void abilities_narrow(const struct abilities *abilities, struct caps *caps);
