/* The driver's state, and what it tells the station. driver.c holds the talk with the server. */
#pragma once

#include "backends/rigctld/remote.h"

enum wait { WAIT_NONE, WAIT_ROUND_REPLY, WAIT_JOB_REPLY, WAIT_PAUSE };

struct relay {
    struct driver_port *port;
    const struct rigctld_settings *settings;
    enum ptt_method ptt;

    struct reply_reader reader;
    struct remote remote;
    struct abilities learned; /* what `caps` was made from, and points into */
    struct caps caps;

    enum wait wait;
    bool online;
    bool unkeyed_once; /* on this connection */
    bool keyed;
    int failed_reads;

    const enum ask *round; /* its next request; NULL between rounds */
    nanos next_round;

    const enum ask *script; /* the job's next request; NULL without a job */
    struct job job;
    freq_t freq_before;
    enum mode mode_before;
    nanos ptt_due;
};

nanos relay_now(const struct relay *self);

/* Passes on what the answer to `ask` has shown. */
void relay_report_reading(struct relay *self, enum ask ask);

/* Tells the guard where the radio would transmit, or why that cannot be said. */
void relay_report_tx_readings(struct relay *self);

/* The first round that ends brings the radio online. */
void relay_finish_round(struct relay *self);

/* Fails the job after all if the radio has not taken it. */
void relay_finish_job(struct relay *self);
void relay_fail_job(struct relay *self, const struct outcome *why);

/* Fails the job in hand too. */
void relay_go_offline(struct relay *self, const struct outcome *why);
