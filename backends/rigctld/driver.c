/* Runs two scripts of requests over one connection: the job in hand, and a round of polling. One
 * request is awaited at a time. A silent server is not hung up on, because only on the same
 * connection is an unkey sure to come after the key request, and from the transmitter's owner. */
#include <string.h>

#include "backends/rigctld/relay.h"

#define RECHECK_INTERVAL (50 * MILLISECONDS)
#define FAILED_READS_MAX 2

#define TX_READINGS ASK_SPLIT, ASK_SHIFT, ASK_SHIFT_SIZE, ASK_XIT, ASK_XIT_SIZE

/* The greeting unkeys too: a radio that was left keyed may answer nothing else. */
static const enum ask greeting[] = { ASK_VFO_MODE, ASK_ABILITIES, ASK_UNKEY,   ASK_FREQ,
                                     ASK_MODE,     ASK_PTT,       TX_READINGS, ASK_END };
static const enum ask polling[] = { ASK_FREQ, ASK_MODE, ASK_PTT, TX_READINGS, ASK_END };

/* The mode goes first, since a change of mode may move the frequency. */
static const enum ask *const job_scripts[] = {
    [JOB_TUNE] = (const enum ask[]){ ASK_SET_MODE, ASK_SET_FREQ, ASK_MODE, ASK_FREQ, ASK_END },
    [JOB_SET_MODE] = (const enum ask[]){ ASK_SET_MODE, ASK_MODE, ASK_FREQ, ASK_END },
    [JOB_KEY] =
        (const enum ask[]){ ASK_FREQ, ASK_MODE, TX_READINGS, ASK_PAUSE, ASK_KEY, ASK_PTT, ASK_END },
    [JOB_UNKEY] = (const enum ask[]){ ASK_VFO_MODE, ASK_UNKEY, ASK_PTT, ASK_END },
    [JOB_FUNCTION] = (const enum ask[]){ ASK_SPLIT_OFF, ASK_SPLIT, ASK_END },
};

/* Asking */

static bool job_needs(const struct relay *self, enum ask ask)
{
    if (ask == ASK_SET_MODE || (ask == ASK_MODE && self->job.kind == JOB_TUNE))
        return self->job.has_mode;
    if (ask == ASK_VFO_MODE)
        return !self->remote.greeted;
    return ask != ASK_UNKEY || self->ptt == PTT_CAT;
}

static bool round_needs(const struct relay *self, enum ask ask)
{
    return ask != ASK_UNKEY || (self->ptt == PTT_CAT && !self->unkeyed_once);
}

static const enum ask *next_needed(const struct relay *self, const enum ask *at,
                                   bool (*needs)(const struct relay *self, enum ask ask))
{
    while (*at != ASK_END && !(needs(self, *at) && remote_is_worth(&self->remote, *at)))
        at++;
    return at;
}

static nanos patience(const struct relay *self, enum ask ask)
{
    bool changes_over = self->online && (ask == ASK_KEY || ask == ASK_UNKEY);

    return changes_over ? self->settings->ptt_timeout : self->settings->reply_timeout;
}

static void send_request(struct relay *self, enum ask ask, enum wait wait)
{
    self->wait = wait;
    remote_send(&self->remote, ask, &self->job, self->settings->ptt_input, &self->port->port);
    port_wait(&self->port->port, patience(self, ask));
}

static void pause_job(struct relay *self, nanos duration)
{
    self->wait = WAIT_PAUSE;
    port_wait(&self->port->port, duration);
}

static void advance_job(struct relay *self)
{
    self->script = next_needed(self, self->script, job_needs);
    if (*self->script == ASK_END) {
        relay_finish_job(self);
    } else if (*self->script == ASK_PAUSE) {
        self->script++;
        relay_report_tx_readings(self);
        pause_job(self, 0);
    } else {
        send_request(self, *self->script, WAIT_JOB_REPLY);
    }
}

static void advance_round(struct relay *self)
{
    if (!self->round && relay_now(self) >= self->next_round)
        self->round = self->online ? polling : greeting;
    if (self->round) {
        self->round = next_needed(self, self->round, round_needs);
        if (*self->round == ASK_END)
            relay_finish_round(self);
    }
    if (self->round)
        send_request(self, *self->round, WAIT_ROUND_REPLY);
    else
        port_set_deadline(&self->port->port, self->next_round);
}

/* A round that is due gets one request in after each job, so constant tuning does not starve it. */
static void advance(struct relay *self)
{
    if (self->wait == WAIT_NONE && self->script)
        advance_job(self);
    if (self->wait == WAIT_NONE)
        advance_round(self);
}

/* Answers */

static void take_round_answer(struct relay *self, enum ask ask, const struct outcome *outcome)
{
    bool failed = outcome->reason != REASON_OK;

    self->round++;
    if (ask == ASK_UNKEY)
        self->unkeyed_once = !failed;
    if (ask == ASK_FREQ)
        self->failed_reads = failed ? MIN(self->failed_reads + 1, FAILED_READS_MAX) : 0;
    if (failed && ask <= ASK_FREQ && (!self->online || self->failed_reads == FAILED_READS_MAX))
        relay_go_offline(self, outcome);
}

/* A radio may take a moment to show a change-over. */
static void confirm_ptt(struct relay *self)
{
    bool wanted = self->job.kind == JOB_KEY;
    struct outcome why;

    if (remote_lacks(&self->remote, ASK_PTT) || self->remote.ptt == wanted) {
        self->script++;
    } else if (relay_now(self) < self->ptt_due) {
        pause_job(self, RECHECK_INTERVAL);
    } else {
        outcome_set(&why, REASON_RADIO_FAULT, "%s",
                    wanted ? "its server took the key request, but the radio still receives"
                           : "its server still shows a transmission; the microphone or another "
                             "of its clients may hold it");
        relay_fail_job(self, &why);
    }
}

static void take_job_answer(struct relay *self, enum ask ask, const struct outcome *outcome)
{
    /* What a failure of these means for the guard is for relay_report_tx_readings to say. */
    bool is_aside =
        self->job.kind == JOB_KEY && ask != ASK_FREQ && ask != ASK_KEY && ask != ASK_PTT;

    if (ask == ASK_KEY || ask == ASK_UNKEY)
        self->ptt_due = relay_now(self) + self->settings->reply_timeout / 2;
    if (outcome->reason != REASON_OK && !is_aside)
        relay_fail_job(self, outcome);
    else if (ask == ASK_PTT)
        confirm_ptt(self);
    else
        self->script++;
}

static enum ask awaited(const struct relay *self)
{
    return self->wait == WAIT_JOB_REPLY     ? *self->script
           : self->wait == WAIT_ROUND_REPLY ? *self->round
                                            : ASK_END;
}

static void take_reply(struct relay *self, const struct reply *reply)
{
    enum ask ask = awaited(self);
    enum wait wait = self->wait;
    struct outcome outcome = outcome_ok;

    if (ask == ASK_END || !remote_is_answer(ask, reply))
        return;
    self->wait = WAIT_NONE;
    if (remote_take(&self->remote, ask, reply, &outcome))
        relay_report_reading(self, ask);
    if (wait == WAIT_JOB_REPLY)
        take_job_answer(self, ask, &outcome);
    else
        take_round_answer(self, ask, &outcome);
}

/* Events */

/* The next request goes out only afterwards, so nothing in these bytes can pass for its reply. */
static void on_bytes(void *driver, const uint8_t *bytes, size_t count)
{
    struct relay *self = driver;

    for (size_t i = 0; i < count; i++) {
        const struct reply *reply = reply_take_byte(&self->reader, bytes[i]);

        if (reply)
            take_reply(self, reply);
    }
    advance(self);
}

static void on_deadline(void *driver)
{
    struct relay *self = driver;
    struct outcome why;

    if (awaited(self) != ASK_END) {
        outcome_set(&why, REASON_TIMEOUT, "%.100s port %d does not answer; %s",
                    self->settings->host, self->settings->port,
                    self->remote.greeted ? "check that the radio is on, or raise reply_timeout"
                                         : "check that it is a rigctld port");
        relay_go_offline(self, &why);
    }
    self->wait = WAIT_NONE;
    advance(self);
}

static void connected(void *driver)
{
    struct relay *self = driver;

    memset(&self->reader, 0, sizeof self->reader);
    self->remote = (struct remote){ .mode = MODE_COUNT };
    self->wait = WAIT_NONE;
    self->online = self->unkeyed_once = self->keyed = false;
    self->round = greeting;
    self->script = NULL;
    advance(self);
}

static void start(void *driver, const struct job *job)
{
    struct relay *self = driver;

    if (job->kind == JOB_UNKEY && self->ptt == PTT_NONE) {
        report_done(self->port);
        return;
    }
    self->job = *job;
    self->script = job_scripts[job->kind];
    self->freq_before = self->remote.freq;
    self->mode_before = self->remote.mode;
    /* An unkey does not wait for a poll's reply. That request is made again afterwards. */
    if (job->kind == JOB_UNKEY) {
        self->keyed = false;
        self->wait = WAIT_NONE;
        self->ptt_due = relay_now(self) + self->settings->reply_timeout / 2;
    }
    advance(self);
}

static void hurry(void *driver)
{
    static const struct outcome cancelled = { REASON_CANCELLED, "an unkey came first" };
    struct relay *self = driver;

    if (self->job.kind != JOB_KEY && !(self->job.kind == JOB_TUNE && self->keyed))
        return;
    if (self->wait != WAIT_ROUND_REPLY)
        pause_job(self, 0);
    relay_fail_job(self, &cancelled);
}

static void *create(struct driver_port *port, const struct driver_setup *setup)
{
    struct relay *self = must_alloc(sizeof *self);

    self->port = port;
    self->settings = setup->settings;
    self->ptt = setup->ptt;
    return self;
}

const struct driver rigctld_driver = {
    .create = create,
    .connected = connected,
    .start = start,
    .hurry = hurry,
    .events = { .bytes = on_bytes, .deadline = on_deadline },
};
