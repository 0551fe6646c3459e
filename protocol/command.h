/* What a client asks of a radio. Every front end makes these, and only the station runs them. */
#pragma once

#include "protocol/caps.h"
#include "protocol/correction/order.h"
#include "protocol/lines/order.h"
#include "protocol/memory/order.h"
#include "protocol/morse/order.h"
#include "protocol/pattern/order.h"
#include "protocol/scan/order.h"
#include "protocol/state.h"

enum command_kind {
    /* For the dial: */
    COMMAND_SET_FREQ,  /* vfo, freq; perhaps a mode too */
    COMMAND_SET_MODE,  /* vfo, mode, passband */
    COMMAND_SET_VFO,   /* vfo */
    COMMAND_SET_SPLIT, /* on; vfo is the one that transmits; perhaps its freq */
    COMMAND_SET_RIT,   /* on, freq, or both */
    COMMAND_SET_XIT,
    COMMAND_SET_CHANNEL, /* channel */
    COMMAND_SET_SHIFT,   /* shift if has_on; its size in freq; or both */
    COMMAND_SET_STEP,    /* freq */
    COMMAND_SWAP_VFOS,
    COMMAND_LOCK_DIAL, /* on */
    COMMAND_LOCK_MODE, /* on */
    COMMAND_MOVE,      /* move: it becomes a COMMAND_SET_FREQ as it is submitted */

    /* For the transmitter and the driver: */
    COMMAND_SET_PTT, /* on, habitual, for_key_line */
    COMMAND_STOP,
    COMMAND_FUNCTION, /* function, args, file, confirmed */
    COMMAND_EMIT,     /* freq, next_due: a generator's output, leaving the dial as it is */

    /* For the station's features, each with its own order: */
    COMMAND_KEYER,
    COMMAND_PATTERN,
    COMMAND_LINES,
    COMMAND_MEMORY,
    COMMAND_SCAN,
    COMMAND_CORRECTION,
    COMMAND_TX_LOG, /* only a query */
    COMMAND_COUNT
};

enum move_kind {
    MOVE_STEPS,   /* count */
    MOVE_BANDS,   /* count; or, with has_freq, to the band that holds freq */
    MOVE_COPY_VFO /* from the active VFO to the other */
};

struct dial_move {
    enum move_kind kind;
    int count; /* negative is down */
};

#define PASSBAND_NORMAL 0
#define PASSBAND_KEEP (-1)
#define PASSBAND_MAX 1000000

/* What it points to lasts only while it is being submitted. */
struct command {
    enum command_kind kind;
    enum vfo vfo;
    freq_t freq;
    enum mode mode;
    int passband;
    bool has_freq, has_mode, has_on;
    bool on;
    /* From a protocol whose programs unkey and set the mode out of habit. Such an unkey spares
     * another client's transmission, and such a mode gives way to the mode lock. */
    bool habitual;
    bool for_key_line; /* a radio with ptt = none and a key line may be claimed */
    bool confirmed;
    nanos next_due;
    const struct function *function;
    const char *file;
    union {
        struct value args[FUNCTION_ARGS_MAX];
        struct channel channel;
        enum duplex shift;
        struct dial_move move;
        int cb_plan; /* only while a request is read */
        struct correction_order correction;
        struct keyer_order keyer;
        struct pattern_order pattern;
        struct lines_order lines;
        struct memory_order memory;
        struct scan_order scan;
    };
};

/* A key request, or a function that transmits. */
bool command_keys(const struct command *command);
bool command_unkeys(const struct command *command);

/* It changes only the dial, so once it has passed the checks, only a faulty radio can fail it. */
bool command_is_for_dial(const struct command *command);

/* False for what can be tried on a radio that is offline. */
bool command_needs_answering_radio(const struct command *command);

/* It gives a VFO a frequency. */
bool command_sets_freq(const struct command *command);
