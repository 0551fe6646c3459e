/* Logical lines. Drivers, simulators and the station see only "active" or "idle": the
 * configuration says which pin carries each line, and which way up. */
#pragma once

#include "protocol/base.h"

typedef uint32_t line_mask;

#define LINES_MAX 32
#define LINE_BIT(number) ((line_mask)1 << (number))

/* The lines that any radio may have. The station serves them, not the driver. */
#define LINE_PTT LINE_BIT(0)
#define LINE_DCD LINE_BIT(1)      /* a signal is heard */
#define LINE_TX_SENSE LINE_BIT(2) /* the radio says that it transmits */
#define LINE_KEY LINE_BIT(3)      /* the Morse key: RF on */
#define LINE_LOCK LINE_BIT(4)     /* the synthesizer is locked */
#define LINE_INHIBIT LINE_BIT(5)  /* a switch or an SWR trip forbids transmitting */

/* The outputs that put a signal on the air. Every unkey drops them first. */
#define KEYING_LINES (LINE_KEY | LINE_PTT)

/* A model numbers its own lines from 0. */
#define MODEL_LINE(number) LINE_BIT(8 + (number))

/* One configuration key, which names a pin for each of its lines, lowest bit first. */
struct line_group {
    const char *key; /* NULL ends a table */
    line_mask lines;
    bool output; /* from the computer to the radio */
    bool required;
    const char *help;
    const char *usual; /* its pins in the manual's wiring to a Pi, or NULL */
    /* An output that can put a signal on the air is never set by hand. This says what to use. */
    const char *guarded_by;
};

extern const struct line_group common_lines[];
