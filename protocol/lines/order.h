/* What a client asks of the tools for single lines. */
#pragma once

#define TRACE_CHANGES_MAX 100000
#define TRACE_PAGE 2000 /* changes in one reply */

enum lines_verb {
    LINES_GET,
    LINES_SET, /* name, and the command's `on` */
    LINES_START_TRACE,
    LINES_STOP_TRACE,
    LINES_GET_TRACE, /* from */
};

struct lines_order {
    enum lines_verb verb;
    const char *name;
    int from;
};
