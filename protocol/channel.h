/* A frequency with all that goes with it: what a memory holds, and what a recall sets. */
#pragma once

#include "protocol/freq.h"
#include "protocol/mode.h"

#define CHANNEL_NAME_SIZE 100 /* bytes of UTF-8 */
#define NO_CHANNEL (-1)

/* Where it transmits. */
enum duplex {
    DUPLEX_NONE,
    DUPLEX_PLUS,  /* `offset` above */
    DUPLEX_MINUS, /* `offset` below */
    DUPLEX_SPLIT, /* on `offset` */
    DUPLEX_OFF,   /* nowhere: it is for listening only */
};

struct channel {
    int number; /* or NO_CHANNEL */
    char name[CHANNEL_NAME_SIZE];
    freq_t freq;
    enum mode mode;
    enum duplex duplex;
    freq_t offset;
    int tone; /* the access tone in tenths of Hz, or 0; only shown, for an outside encoder */
};

/* "none", "+", "-", "split" and "off", then NULL. */
extern const char *const duplex_names[];
