/* One rigctld request being served: from its words to a reply, or to a command for the station. */
#pragma once

#include "protocol/command.h"
#include "protocol/rigctld/names.h"
#include "protocol/rigctld/request.h"

/* What one connection has chosen for itself. All zeroes is a new connection. */
struct rigctld_context {
    bool vfo_mode;
    bool reads_tail; /* it has sent \chk_vfo, so it is Hamlib 4 or later */
    bool has_own_vfo;
    enum vfo own_vfo; /* a choice that has not reached the radio yet */
    bool has_own_mode;
    enum mode own_mode; /* one that the radio lacks; WSJT-X gives up if it is refused */
    bool has_memory;
    int memory; /* the last one chosen, perhaps an empty one */
};

enum rigctld_effect {
    EFFECT_NONE,      /* `reply` is whole */
    EFFECT_COMMAND,   /* run `command`, then finish the reply with rigctld_report */
    EFFECT_CHOSE_VFO, /* `reply` is whole, and the context's VFO has been set */
    EFFECT_QUIT,      /* `reply` is whole, and is the last */
};

struct rigctld_call {
    const struct rigctld_request *request;
    struct rigctld_context *context;
    const struct caps *caps;
    const struct radio_state *state;
    struct text *reply; /* added to */

    enum rigctld_effect effect;
    struct command command;
    int code; /* in the reply, unless there is a command to run */

    /* For handlers. */
    enum vfo vfo; /* the one that the request is about */
    size_t values;
};

void rigctld_serve(struct rigctld_call *call);
void rigctld_report(struct text *reply, int code);

/* Some clients give up after 200 ms, so a tuning that has passed every check is answered by now. */
#define RIGCTLD_PROMISE_AFTER (140 * MILLISECONDS)

/* A goodbye waits this long for a promised tuning, so that a script's next run sees it. */
#define RIGCTLD_LINGER (1 * SECONDS)

/* Such a command names no VFO, and means the one that its client has chosen. */
bool rigctld_acts_on_active_vfo(const struct command *command);

/* For handlers. */

/* Adds the next value, with its label in an extended reply. */
void call_value(struct rigctld_call *call, const char *format, ...) PRINTF_LIKE(2);
/* Sets the effect, and returns RPRT_OK. */
int call_command(struct rigctld_call *call, struct command command);

const char *call_arg(const struct rigctld_call *call, size_t index);
/* Whether the first argument is `word`. */
bool call_names(const struct rigctld_call *call, const char *word);
/* For a first argument that is not served: "?" lists those that are, and any other is refused. */
int call_list_or_refuse(struct rigctld_call *call, const char *served, const char *known);
bool call_int(const struct rigctld_call *call, size_t index, int min, int max, int *number);
bool call_freq(const struct rigctld_call *call, size_t index, freq_t *freq);

/* The receive VFO as this connection sees it, and the one that split transmits on, or would. */
enum vfo call_active_vfo(const struct rigctld_call *call);
enum vfo call_split_vfo(const struct rigctld_call *call);
