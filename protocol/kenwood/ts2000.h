/* The serial commands of a Kenwood TS-2000: from bytes to a reply, or to a command for the
 * station. */
#pragma once

#include "protocol/rigctld/call.h"

#define TS2000_REQUEST_MAX 64

#define TS2000_UNKNOWN "?;"
/* Hamlib skips "?;" after a set, and reports this. */
#define TS2000_REFUSED "N;"

struct ts2000_request {
    char name[3]; /* upper case; empty for a lone ';', and "?" for what is no command */
    char argument[TS2000_REQUEST_MAX];
};

/* Returns how many bytes the request that starts `input` takes, or 0 if more are needed. */
size_t ts2000_scan(const char *input, size_t length, struct ts2000_request *request);

struct ts2000_call {
    const struct ts2000_request *request;
    struct rigctld_context *context; /* the VFO and the mode that are the program's own */
    const struct caps *caps;
    const struct radio_state *state;
    struct text *reply; /* added to */

    enum rigctld_effect effect; /* a command that succeeds has no reply */
    struct command command;
    char morse[TS2000_REQUEST_MAX]; /* the command's text */
};

/* Whether it asks for an answer. */
bool ts2000_reads(const struct ts2000_request *request);

void ts2000_serve(struct ts2000_call *call);
