/* The requests that the driver makes, and the picture of the radio that their replies give. */
#pragma once

#include "backends/rigctld/reply.h"
#include "backends/rigctld/settings.h"

enum ask {
    ASK_END,   /* ends a script */
    ASK_PAUSE, /* no request: the station gets a turn to judge what has been read */
    ASK_VFO_MODE,
    ASK_ABILITIES,
    ASK_FREQ,
    ASK_MODE,
    ASK_PTT,
    ASK_SPLIT,
    ASK_SHIFT,
    ASK_SHIFT_SIZE,
    ASK_XIT,
    ASK_XIT_SIZE,
    ASK_SET_FREQ,
    ASK_SET_MODE,
    ASK_SPLIT_OFF,
    ASK_KEY,
    ASK_UNKEY,
};

/* All zeroes is a server that has just been reached. */
struct remote {
    bool greeted, wants_vfo;
    uint32_t lacking; /* by ask: the server has said that it cannot */
    uint32_t failing; /* by ask: the last try failed */
    struct abilities abilities;

    freq_t freq;
    enum mode mode; /* MODE_COUNT if it is not known */
    int width_hz;
    bool ptt, split, xit;
    int shift; /* -1, 0 or 1 */
    freq_t shift_size, xit_size;
};

bool remote_lacks(const struct remote *remote, enum ask ask);

/* False if the request would be idle: the size of a shift that is off, for one. */
bool remote_is_worth(const struct remote *remote, enum ask ask);

/* Writes the request. `job` supplies the values of a set. */
void remote_send(const struct remote *remote, enum ask ask, const struct job *job,
                 enum audio_input input, struct port *port);

/* The unkey for a crash to send, as caps.last_words takes it. */
const char *const *remote_last_words(const struct remote *remote);

bool remote_is_answer(enum ask ask, const struct reply *reply);

/* Takes an answer into the picture. It is no failure if the server lacks a reading that shackd can
 * do without. */
bool remote_take(struct remote *remote, enum ask ask, const struct reply *reply,
                 struct outcome *outcome);

/* Why it cannot be said where the radio would transmit, or NULL. */
const char *remote_tx_doubt(const struct remote *remote);

/* What its own repeater shift and XIT add to the frequency when it transmits. */
freq_t remote_tx_offset(const struct remote *remote);
