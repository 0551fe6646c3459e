/* What a client asks of the memories. */
#pragma once

#include "protocol/channel.h"

enum memory_verb {
    MEMORY_RECALL,    /* number or name */
    MEMORY_STORE,     /* number, or the first free one; the dial, unless `given` has GIVEN_FREQ */
    MEMORY_EDIT,      /* number; changes what is `given` */
    MEMORY_DELETE,    /* number or name */
    MEMORY_SWAP_DIAL, /* number or name */
    MEMORY_SWAP,      /* number and other */
    MEMORY_IMPORT,    /* csv, how, partial */

    /* Queries: */
    MEMORY_GET,  /* number or name */
    MEMORY_LIST, /* from number on; limit */
    MEMORY_EXPORT,
    MEMORY_PREVIEW, /* as for an import */
};

enum memory_given {
    GIVEN_FREQ = 1 << 0,
    GIVEN_MODE = 1 << 1,
    GIVEN_DUPLEX = 1 << 2,
    GIVEN_OFFSET = 1 << 3,
    GIVEN_TONE = 1 << 4,
    GIVEN_SKIP = 1 << 5,
};

enum import_way { IMPORT_MERGE, IMPORT_APPEND, IMPORT_REPLACE };

/* A verb and a number make a whole order: { .verb = MEMORY_STORE, .number = 5 }. */
struct memory_order {
    enum memory_verb verb;
    int number; /* or NO_CHANNEL */
    int other;
    const char *name, *comment; /* NULL if not given */

    unsigned given; /* which of the next six count */
    freq_t freq;
    enum mode mode;
    enum duplex duplex;
    freq_t offset;
    int tone;
    bool skip;

    const char *csv;
    int how;      /* an enum import_way */
    bool partial; /* rows that the radio cannot tune are left out, and do not fail the import */
    int limit;
};
