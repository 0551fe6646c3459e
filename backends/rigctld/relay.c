#include "backends/rigctld/relay.h"

#define SEARCH_INTERVAL (500 * MILLISECONDS)

nanos relay_now(const struct relay *self)
{
    return port_now(&self->port->port);
}

void relay_report_tx_readings(struct relay *self)
{
    static const struct value none = { VALUE_NONE };
    const char *doubt = remote_tx_doubt(&self->remote);
    freq_t offset = remote_tx_offset(&self->remote);

    /* Many radios answer less while they transmit. Only a clear answer ends a transmission. */
    if (!self->keyed || self->remote.split)
        report_detail(self->port, DETAIL_TX_UNKNOWN, doubt ? value_text(doubt) : none);
    report_detail(self->port, DETAIL_TX_OFFSET, offset ? value_freq(offset) : none);
}

void relay_report_reading(struct relay *self, enum ask ask)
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
    relay_report_reading(self, ASK_FREQ);
    relay_report_reading(self, ASK_MODE);
    relay_report_reading(self, ASK_PTT);
}

void relay_fail_job(struct relay *self, const struct outcome *why)
{
    self->script = NULL;
    report_failed(self->port, why->reason, "%s", why->message);
}

void relay_go_offline(struct relay *self, const struct outcome *why)
{
    self->online = false;
    self->round = NULL;
    self->next_round = relay_now(self) + SEARCH_INTERVAL;
    report_offline(self->port, "%s", why->message);
    if (self->script)
        relay_fail_job(self, why);
}

/* The ends of scripts */

void relay_finish_round(struct relay *self)
{
    self->round = NULL;
    self->next_round = relay_now(self) + self->settings->poll_interval;
    if (!self->online)
        go_online(self);
    relay_report_tx_readings(self);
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

void relay_finish_job(struct relay *self)
{
    struct outcome refusal;

    if (!check_taken(self, &refusal)) {
        relay_fail_job(self, &refusal);
        return;
    }
    self->script = NULL;
    if (self->job.kind == JOB_KEY)
        self->keyed = true;
    if (self->job.kind == JOB_FUNCTION)
        relay_report_tx_readings(self);
    report_done(self->port);
    if (self->job.kind == JOB_TUNE)
        relay_report_reading(self, ASK_FREQ);
}
