/* A radio as its clients see it. */
#pragma once

#include "protocol/details.h"
#include "protocol/mode.h"

#define CLIENT_NAME_SIZE 72
#define OFFSET_MAX (10 * KHZ) /* of RIT and XIT */

enum vfo {
    VFO_A,
    VFO_B,
    VFO_COUNT,
    /* Only in commands: */
    VFO_ACTIVE,
    VFO_OTHER,
};

struct vfo_setting {
    freq_t freq;
    enum mode mode;
    int passband;
};

struct offset {
    bool on;
    freq_t size;
};

/* All that an operator sets. shackd keeps it, and gives the radio one frequency at a time. */
struct dial {
    struct vfo_setting vfos[VFO_COUNT];
    enum vfo active;
    bool split;
    enum vfo tx_vfo; /* counts only in split */
    struct offset rit, xit;
    bool mode_locked;
};

enum tx_state { TX_READY, TX_CHANGING_OVER, TX_TRANSMITTING, TX_TIMED_OUT, TX_BLOCKED };

struct tx_status {
    enum tx_state state;
    char owner[CLIENT_NAME_SIZE]; /* empty if there is none */
    struct outcome reason;        /* its message says why the state is what it is; may be empty */
    bool alarm;                   /* an unkey has not been confirmed */
    nanos left;                   /* until the time-out, or NEVER */
};

struct radio_state {
    const char *name;
    bool online;
    struct outcome absence;
    nanos silent_for; /* since it was last online; NEVER if it has not been */
    bool assumed;     /* the frequency was not read from the radio */
    bool mode_assumed;
    struct dial dial;
    bool ptt;
    bool dcd;
    struct tx_status tx;
    struct details details;
};

const char *vfo_name(enum vfo vfo); /* "A" or "B" */
bool vfo_parse(const char *name, enum vfo *vfo);
enum vfo vfo_other(enum vfo vfo);

const char *tx_state_name(enum tx_state state);

enum vfo dial_tx_vfo(const struct dial *dial);

/* What the radio is given while it receives, and while it transmits. */
freq_t dial_rx_freq(const struct dial *dial);
freq_t dial_tx_freq(const struct dial *dial);

bool dial_equal(const struct dial *a, const struct dial *b);

/* Times that merely run on make no difference. */
bool radio_state_equal(const struct radio_state *a, const struct radio_state *b);
