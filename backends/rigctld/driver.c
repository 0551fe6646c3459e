/* Runs two scripts of requests over one connection: the job in hand, and a round of polling. One
 * request is awaited at a time. A silent server is not hung up on, because only on the same
 * connection is an unkey sure to come after the key request, and from the transmitter's owner. */
#include <string.h>

#include "backends/rigctld/remote.h"

#define SEARCH_INTERVAL (500 * MILLISECONDS)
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

static nanos now(const struct relay *self)
{
    return port_now(&self->port->port);
}

/* Reports */

static void report_tx_readings(struct relay *self)
{
    static const struct value none = { VALUE_NONE };
    const char *doubt = remote_tx_doubt(&self->remote);
    freq_t offset = remote_tx_offset(&self->remote);

    /* Many radios answer less while they transmit. Only a clear answer ends a transmission. */
    if (!self->keyed || self->remote.split)
        report_detail(self->port, DETAIL_TX_UNKNOWN, doubt ? value_text(doubt) : none);
    report_detail(self->port, DETAIL_TX_OFFSET, offset ? value_freq(offset) : none);
}

static void report_reading(struct relay *self, enum ask ask)
{
    const struct remote *remote = &self->remote;

    if (!self->online || remote_lacks(remote, ask))
        return;
    if (ask == ASK_FREQ)
        report_freq(self->port, remote->freq);
    else if (ask == ASK_MODE)
        report_mode(self->port, remote->mode, remote->width_hz);
    else if (ask == ASK_PTT)
        report_transmitting(self->port, remote->ptt);
    if (ask == ASK_PTT && self->keyed && !remote->ptt)
        report_tx_fault(self->port, "the radio has gone back to receive by itself");
}

static void learn(struct relay *self)
{
    const struct remote *remote = &self->remote;
    struct caps *caps = &self->caps;
    const char *const *last_words = self->ptt == PTT_CAT ? remote_last_words(remote) : NULL;

    if (abilities_equal(&self->learned, &remote->abilities) &&
        caps->last_words.pieces == last_words)
        return;
    self->learned = remote->abilities;
    *caps = (struct caps){ .ptt = self->ptt };
    rigctld_guess_caps(self->settings, self->ptt, caps);
    abilities_narrow(&self->learned, caps);
    caps->last_words.pieces = last_words;
    caps->start_freq = MAX(caps->tunes.low, MIN(remote->freq, caps->tunes.high));
    if (remote->mode != MODE_COUNT)
        caps->start_mode = remote->mode;
    if (!(caps->modes & MODE_BIT(caps->start_mode)))
        caps->start_mode = (enum mode)__builtin_ctz(caps->modes);
    report_caps(self->port, caps);
    report_detail(self->port, "hamlib_model", value_int(self->learned.rig_model));
    report_detail(self->port, "server", value_text(self->learned.version));
}

static void go_online(struct relay *self)
{
    learn(self);
    self->online = true;
    report_online(self->port);
    report_reading(self, ASK_FREQ);
    report_reading(self, ASK_MODE);
    report_reading(self, ASK_PTT);
}

static void fail_job(struct relay *self, const struct outcome *why)
{
    self->script = NULL;
    report_failed(self->port, why->reason, "%s", why->message);
}

static void go_offline(struct relay *self, const struct outcome *why)
{
    self->online = false;
    self->round = NULL;
    self->next_round = now(self) + SEARCH_INTERVAL;
    report_offline(self->port, "%s", why->message);
    if (self->script)
        fail_job(self, why);
}

/* The ends of scripts */

static void finish_round(struct relay *self)
{
    self->round = NULL;
    self->next_round = now(self) + self->settings->poll_interval;
    if (!self->online)
        go_online(self);
    report_tx_readings(self);
}

/* A radio may round a frequency or take a kindred mode. Only one that stays put has refused. */
static bool check_taken(const struct relay *self, struct outcome *outcome)
{
    const struct remote *remote = &self->remote;
    const struct job *job = &self->job;
    freq_t miss = MAX(remote->freq - job->freq, job->freq - remote->freq);

    if (job->has_mode && !remote_lacks(remote, ASK_MODE) && remote->mode != job->mode &&
        remote->mode == self->mode_before)
        return outcome_fail(outcome, REASON_RADIO_FAULT,
                            "it did not change to %s; its server may have the mode locked",
                            mode_name(job->mode));
    if (job->kind == JOB_TUNE && remote->freq == self->freq_before &&
        miss > MAX(self->caps.step, KHZ))
        return outcome_fail(outcome, REASON_RADIO_FAULT,
                            "it stayed on %s; it may be locked, or on a memory channel",
                            freq_pretty(remote->freq).text);
    return job->kind != JOB_FUNCTION || !remote->split ||
           outcome_fail(outcome, REASON_RADIO_FAULT, "it stayed in split");
}

static void finish_job(struct relay *self)
{
    struct outcome refusal;

    if (!check_taken(self, &refusal)) {
        fail_job(self, &refusal);
        return;
    }
    self->script = NULL;
    if (self->job.kind == JOB_KEY)
        self->keyed = true;
    if (self->job.kind == JOB_FUNCTION)
        report_tx_readings(self);
    report_done(self->port);
    if (self->job.kind == JOB_TUNE)
        report_reading(self, ASK_FREQ);
}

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
        finish_job(self);
    } else if (*self->script == ASK_PAUSE) {
        self->script++;
        report_tx_readings(self);
        pause_job(self, 0);
    } else {
        send_request(self, *self->script, WAIT_JOB_REPLY);
    }
}

static void advance_round(struct relay *self)
{
    if (!self->round && now(self) >= self->next_round)
        self->round = self->online ? polling : greeting;
    if (self->round) {
        self->round = next_needed(self, self->round, round_needs);
        if (*self->round == ASK_END)
            finish_round(self);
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
        go_offline(self, outcome);
}

/* A radio may take a moment to show a change-over. */
static void confirm_ptt(struct relay *self)
{
    bool wanted = self->job.kind == JOB_KEY;
    struct outcome why;

    if (remote_lacks(&self->remote, ASK_PTT) || self->remote.ptt == wanted) {
        self->script++;
    } else if (now(self) < self->ptt_due) {
        pause_job(self, RECHECK_INTERVAL);
    } else {
        outcome_set(&why, REASON_RADIO_FAULT, "%s",
                    wanted ? "its server took the key request, but the radio still receives"
                           : "its server still shows a transmission; the microphone or another "
                             "of its clients may hold it");
        fail_job(self, &why);
    }
}

static void take_job_answer(struct relay *self, enum ask ask, const struct outcome *outcome)
{
    /* What a failure of these means for the guard is for report_tx_readings to say. */
    bool is_aside =
        self->job.kind == JOB_KEY && ask != ASK_FREQ && ask != ASK_KEY && ask != ASK_PTT;

    if (ask == ASK_KEY || ask == ASK_UNKEY)
        self->ptt_due = now(self) + self->settings->reply_timeout / 2;
    if (outcome->reason != REASON_OK && !is_aside)
        fail_job(self, outcome);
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
        report_reading(self, ask);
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
        go_offline(self, &why);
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
        self->ptt_due = now(self) + self->settings->reply_timeout / 2;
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
    fail_job(self, &cancelled);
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
