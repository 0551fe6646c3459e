/* A radio as its clients see it. */
#pragma once

#include "protocol/channel.h"
#include "protocol/details.h"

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
    enum duplex shift; /* for a repeater; never DUPLEX_SPLIT */
    freq_t shift_size;
    int tone;
    int channel; /* the memory that was recalled, until the frequency moves; or NO_CHANNEL */
    freq_t step; /* of stepping up and down */
    bool locked; /* tuning is refused */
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

/* The groups of fields that the station's features show. */
enum topic { TOPIC_KEYER, TOPIC_PATTERN, TOPIC_SCAN, TOPIC_COUNT };

/* A view that is valid until the station next runs. */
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
    bool has_lock, locked;         /* the synthesizer's, where that is wired */
    const struct details *details; /* the model's own */
    const struct details *topics;  /* TOPIC_COUNT of them */
    uint64_t revision;             /* grows with each change to those two */
};

const char *vfo_name(enum vfo vfo); /* "A" or "B" */
bool vfo_parse(const char *name, enum vfo *vfo);
enum vfo vfo_other(enum vfo vfo);

const char *topic_name(enum topic topic);
const char *tx_state_name(enum tx_state state);

enum vfo dial_tx_vfo(const struct dial *dial);

/* What the radio is given while it receives, and while it transmits. */
freq_t dial_rx_freq(const struct dial *dial);
freq_t dial_tx_freq(const struct dial *dial);

bool dial_equal(const struct dial *a, const struct dial *b);

/* For protocols that cannot mark a value as stale. Their reads ride out a short absence, and then
 * fail, so that a logger does not go on logging the last frequency that was heard. */
bool radio_state_is_stale(const struct radio_state *state);

/* Times that merely run on make no difference. */
bool radio_state_equal(const struct radio_state *a, const struct radio_state *b);
