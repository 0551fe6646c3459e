/* What the simulation draws from. A new radio, command or fault is a new row.
 *
 * In the templates, <a|b> is a choice, $RADIO the radio's name and $HZ one of its kind's
 * frequencies. In JSON, ' stands for ". */
#pragma once

#include "protocol/base.h"

enum { FT757 = 1, IC255 = 2, FS5000 = 4, FE5680 = 8, SERIAL = FT757 | FE5680, ANY_RADIO = 15 };

struct radio_kind {
    unsigned bit;
    const char *name; /* of its section */
    const char *keys;
    const char *hz;   /* in a band, on its edges, outside it and out of range */
    const char *dial; /* where a hand may turn to */
};

struct request {
    unsigned weight; /* 0 ends a table */
    const char *name;
    const char *args; /* JSON: the members of params after the radio. rigctld: the arguments */
    char code;        /* rigctld: the short form, if there is one */
    int values;       /* rigctld: how many lines a plain reply has, if it is no RPRT */
};

enum harm {
    HARM_NONE,
    HARM_DIAL,    /* the frequency moves behind shackd's back */
    HARM_HAND,    /* it transmits, and not for shackd */
    HARM_INHIBIT, /* it must not transmit, if that input is wired */
    HARM_LINK,    /* commands or replies may be lost */
};

struct fault {
    unsigned radios; /* 0 ends the table */
    enum harm harm;
    const char *begin; /* a simulator's control, "unplug" or "fill disk" */
    const char *end;   /* NULL if it is over at once */
};

extern const struct radio_kind radio_kinds[]; /* ends with a NULL name */
extern const char common_keys[];
extern const struct request json_requests[], rigctld_requests[];
extern const struct fault faults[];
