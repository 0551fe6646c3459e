/* A pattern: tones and silences against time. Scripts and generated beacons all become one. */
#pragma once

#include "protocol/freq.h"

#define PATTERN_STEPS_MAX 1000000
#define PATTERN_DAYS_MAX 366 /* of one pass */
#define PATTERN_ELEMENT_MIN MILLISECONDS
#define PATTERN_ELEMENT_MAX (86400 * SECONDS)
#define PATTERN_SHIFT_MAX (20 * MHZ)

/* It lasts until the next, which differs from it. */
struct pattern_step {
    nanos at;      /* from the start of the pass */
    freq_t offset; /* from the nominal frequency; 0 while off */
    bool on;
};

/* All zeroes is empty. */
struct pattern {
    struct pattern_step *steps;
    size_t count, capacity;
    nanos length;
    bool repeats;
    bool overflowed;      /* something was not added, because of a limit */
    nanos column;         /* the time that one column of a drawing should cover; 0 if any will do */
    char ignored[100];    /* the different characters that meant nothing, as many as fit */
    size_t ignored_count; /* all of them */
};

/* Where a running pattern is. Times count from the start of its first pass. */
struct pattern_place {
    int64_t pass; /* from 0 */
    size_t step;
    nanos next_edge;
};

struct pattern_extent {
    bool any_on;
    struct freq_range offsets; /* of the tones */
    freq_t grid;               /* every two tones are a multiple of it apart; 0 for one tone */
    nanos tick;                /* every step lasts a multiple of it */
    nanos shortest;
};

void pattern_add_tone(struct pattern *pattern, freq_t offset, nanos duration);
void pattern_add_silence(struct pattern *pattern, nanos duration);

/* Notes the character at `text` as ignored, and returns its length in bytes. */
size_t pattern_ignore(struct pattern *pattern, const char *text);

void pattern_free(struct pattern *pattern);

nanos pattern_step_end(const struct pattern *pattern, size_t step);

/* False once a pattern that does not repeat is over. */
bool pattern_locate(const struct pattern *pattern, nanos elapsed, struct pattern_place *place);

struct pattern_extent pattern_measure(const struct pattern *pattern);

/* "0.5 s", "2 min 6 s", "3 d 4 h": to the millisecond. */
struct freq_text duration_pretty(nanos duration);
