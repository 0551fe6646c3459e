/* Every command that Hamlib's rigctld has, so that each is at least read whole and answered. */
#pragma once

#include "protocol/rigctld/call.h"

enum verb_flag {
    VERB_READS = 1 << 0,          /* it changes nothing, and a plain reply has no RPRT 0 */
    VERB_NO_VFO = 1 << 1,         /* no VFO comes before its arguments */
    VERB_TAKES_LINE = 1 << 2,     /* its argument is the rest of the line */
    VERB_ALWAYS_REPORTS = 1 << 3, /* a read that ends in RPRT 0 all the same */
    VERB_UNFRAMED = 1 << 4,       /* no header and no RPRT, even in an extended reply */
    VERB_GOES_STALE = 1 << 5,     /* it fails once the radio has been offline for a while */
};

/* Returns a code. It adds no value unless that is RPRT_OK. */
typedef int verb_handler(struct rigctld_call *call);

struct verb {
    unsigned char code; /* 0 if it has only a long name */
    const char *name;
    unsigned arg_count;
    unsigned flags;
    verb_handler *run;     /* NULL: not available */
    const char *labels[5]; /* of its values, in an extended reply */
};

const struct verb *rigctld_verb_coded(unsigned char code);
const struct verb *rigctld_verb_named(const char *name, size_t length);
