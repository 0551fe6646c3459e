/* The columns of CHIRP's CSV, and its names for modes. */
#pragma once

#include "protocol/memory/memory.h"

enum cell_kind {
    CELL_NUMBER,
    CELL_NAME,
    CELL_FREQ,
    CELL_DUPLEX,
    CELL_OFFSET,
    CELL_COMMENT,
    /* These have an extra: */
    CELL_MODE,
    CELL_SKIP,
    CELL_TONE_MODE,
    CELL_TONE,
    CELL_DCS,
    CELL_POLARITY,
    CELL_CROSS_MODE,
    CELL_STEP,
    CELL_WORD,
};

struct chirp_column {
    const char *title;
    enum cell_kind kind;
    enum extra extra;
    const char *usual;      /* what an empty extra stands for, or NULL */
    const char *aliases[3]; /* in small letters */
    /* Repeater directories' headings. They count only in a file that lacks the column itself. */
    const char *stand_ins[3];
};

#define CHIRP_COLUMN_COUNT 21

/* In CHIRP's order. */
extern const struct chirp_column chirp_columns[CHIRP_COLUMN_COUNT];

const char *chirp_title_of(enum extra extra);

/* The extra, or else its usual value. */
const char *chirp_extra(const struct memory *memory, enum extra extra);

struct chirp_heading {
    const struct chirp_column *column; /* or NULL */
    bool stands_in;
    freq_t unit; /* the one that it ends with, as in "Offset (kHz)", or else MHZ */
};

/* Case, spaces and punctuation do not count. */
struct chirp_heading chirp_heading_read(const char *text);

const char *chirp_mode_name(enum mode mode);

/* Sets the mode, keeping CHIRP's word for it. False for one that shackd has no name for, like DV.
 */
bool chirp_set_mode(struct memory *memory, const char *name, const struct caps *caps);
