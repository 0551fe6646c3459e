/* What a client asks of a radio. Every front end makes these, and only the station runs them. */
#pragma once

#include "protocol/caps.h"
#include "protocol/state.h"

enum command_kind {
    /* For the dial: */
    COMMAND_SET_FREQ,  /* vfo, freq; perhaps a mode too */
    COMMAND_SET_MODE,  /* vfo, mode, passband */
    COMMAND_SET_VFO,   /* vfo */
    COMMAND_SET_SPLIT, /* on; vfo is the one that transmits; perhaps its freq */
    COMMAND_SET_RIT,   /* on, freq, or both */
    COMMAND_SET_XIT,
    COMMAND_LOCK_MODE, /* on */
    /* For the rest: */
    COMMAND_SET_PTT, /* on, habitual */
    COMMAND_STOP,
    COMMAND_FUNCTION, /* function, args, confirmed */
    COMMAND_COUNT
};

#define PASSBAND_NORMAL 0
#define PASSBAND_KEEP (-1)
#define PASSBAND_MAX 1000000

struct command {
    enum command_kind kind;
    enum vfo vfo;
    bool has_freq, has_mode, has_on;
    freq_t freq;
    enum mode mode;
    int passband;
    bool on;
    /* From a protocol whose programs unkey and set the mode out of habit. Such an unkey spares
     * another client's transmission, and such a mode gives way to the mode lock. */
    bool habitual;
    bool confirmed;
    const struct function *function;
    struct value args[FUNCTION_ARGS_MAX];
};

bool command_unkeys(const struct command *command);

/* It changes only the dial, so once it has passed the checks, only a faulty radio can fail it. */
bool command_is_for_dial(const struct command *command);
