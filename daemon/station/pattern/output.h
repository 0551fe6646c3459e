/* A generator's output, while a pattern has it. It keeps at the radio until that has the tone that
 * is wanted, through failures and absences. Above all, it sees the last silence through, and does
 * that for the keyer too. */
#pragma once

#include "daemon/station/pattern/marker.h"

enum output_phase {
    OUTPUT_FREE,
    OUTPUT_HELD,
    OUTPUT_LENT,      /* to the keyer, which sends its own tones */
    OUTPUT_RELEASING, /* the radio has not yet taken the last silence */
};

struct output {
    const struct feature_host *host;
    struct client client;
    struct marker marker;
    enum output_phase phase;
    freq_t wanted;
    nanos next_due;
    bool sent;    /* `wanted` is on its way, or has arrived */
    bool closing; /* the next failure is to be logged */
    struct ticket *request;
    struct tickets waiters; /* they hear how the next request ends */
    struct timer retry;
    struct timer *holder; /* started if the radio will never obey, which frees the output */
};

struct output *output_of(const struct radio *radio);

/* If the last run may have left a tone sounding, the output starts as OUTPUT_RELEASING. */
void output_init(struct output *output, const struct feature_host *host, struct timer *holder);
void output_destroy(struct output *output);

/* Takes the output. The next output_set is sent, whatever it is. */
void output_hold(struct output *output);

void output_lend(struct output *output);

/* 0 is off. `next_due` is when the next change comes, or 0. */
void output_set(struct output *output, freq_t freq, nanos next_due);

/* Switches a held or lent output off. */
void output_release(struct output *output);

/* Somebody else has set the output, so no silence is owed any more. */
void output_cede(struct output *output);

/* A radio that has been away, or has lost power, no longer has what it was sent. */
void output_follow(struct output *output, const struct radio_state *state);

/* Tries at once for a silence that is owed, and logs it if that fails. */
void output_shut_down(struct output *output);
