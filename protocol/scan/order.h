/* What a client asks of the scanner. All zeroes in a field leaves the choice to the station. */
#pragma once

#include "protocol/cb.h"

#define SCAN_LIST_MAX 1000
#define SCAN_RANGE_MAX 100000 /* steps */
#define SCAN_WEIGHT_MAX 1000
#define SCAN_LOG_MAX 1000
#define SCAN_TIME_MAX (3600 * SECONDS)

enum scan_verb {
    SCAN_START,          /* replaces a scan that is running */
    SCAN_STOP,           /* succeeds if none is running, and leaves the transmitter alone */
    SCAN_SKIP,           /* goes on to the next channel now */
    SCAN_LOCK_OUT,       /* `freq`; 0 is the channel that the scan is on */
    SCAN_CLEAR_LOCK_OUT, /* `freq`; 0 is all of them */

    /* Queries: */
    SCAN_LIST_LOCK_OUTS,
    SCAN_READ_LOG, /* the newest `limit` */
};

enum scan_source {
    SCAN_BAND,     /* the band that the dial is in; `step` */
    SCAN_LIST,     /* `channels`, `weights` */
    SCAN_MEMORIES, /* all that are not marked to be skipped */
    SCAN_RANGE,    /* `from`, `to`, `step` */
    SCAN_BETWEEN,  /* the range between the frequencies of two memories: `edges`, `step` */
    SCAN_CB,       /* `cb_plan` */
};

struct scan_time {
    bool given;
    nanos length;
};

struct scan_order {
    enum scan_verb verb;
    enum scan_source source;

    const freq_t *channels;
    const int *weights; /* NULL, or one for each channel */
    size_t channel_count;
    freq_t from, to, step;
    bool has_edges; /* false: the two memories with the lowest numbers */
    int edges[2];
    enum cb_plan cb_plan;

    struct scan_time settle, dwell, resume, max_stay;

    bool stay; /* a stop leaves the dial where it is, signal or none */
    freq_t freq;
    int limit;
};
