/* A job's life, from its start until the owner has heard how it ended. */
#include <assert.h>
#include <stdlib.h>

#include "daemon/station/rig/parts.h"

#define FIRST_LOOK_TIMEOUT (3 * SECONDS)

static void deliver_news(void *context)
{
    struct rig *rig = context;

    if (rig->facts_changed) {
        rig->facts_changed = false;
        rig->events->changed(rig->context);
    }
    if (rig->stage == JOB_ENDED) {
        struct outcome outcome = rig->job_outcome;

        rig->stage = JOB_NONE;
        rig->events->finished(rig->context, &outcome);
    }
    if (rig->tx_fault.reason != REASON_OK) {
        struct outcome fault = rig->tx_fault;

        rig->tx_fault.reason = REASON_OK;
        rig->events->tx_fault(rig->context, &fault);
    }
}

void rig_end_job(struct rig *rig, const struct outcome *outcome)
{
    rig->stage = JOB_ENDED;
    rig->job_outcome = *outcome;
    timer_stop(&rig->sense_timeout);
    timer_start(&rig->news, 0);
}

static void fail_job(struct rig *rig, enum reason reason, const char *message)
{
    struct outcome outcome;

    outcome_set(&outcome, reason, "%s: %s", rig->config->name, message);
    rig_end_job(rig, &outcome);
}

bool rig_sense_follows_ptt(const struct rig *rig)
{
    return (rig->config->wiring.wired & LINE_TX_SENSE) && rig->config->caps.ptt != PTT_NONE;
}

bool rig_sense_agrees(const struct rig *rig)
{
    return !rig_sense_follows_ptt(rig) ||
           (rig->job.kind == JOB_KEY) == ((rig->steady & LINE_TX_SENSE) != 0);
}

static void await_sense(struct rig *rig)
{
    if (rig_sense_agrees(rig)) {
        rig_end_job(rig, &outcome_ok);
        return;
    }
    rig->stage = JOB_AWAITING_SENSE;
    timer_start(&rig->sense_timeout, rig->config->tx_sense_timeout);
}

static void on_sense_timeout(void *context)
{
    struct rig *rig = context;

    fail_job(rig, REASON_RADIO_FAULT,
             rig->job.kind == JOB_KEY
                 ? "tx_sense did not follow PTT; check both lines and their polarity"
                 : "tx_sense still shows a transmission; check the microphone and the PTT line");
}

void rig_driver_finished(struct rig *rig, const struct outcome *outcome)
{
    assert(rig->stage == JOB_WITH_DRIVER);
    if (rig->job.kind == JOB_TUNE && outcome->reason == REASON_OK)
        rig_set_freq(rig, rig->job.freq);
    else if (rig->job.kind == JOB_TUNE)
        rig_set_fact(rig, &rig->facts.freq_known, false);

    if (outcome->reason != REASON_OK)
        fail_job(rig, outcome->reason, outcome->message);
    else if (rig->job.kind == JOB_KEY || rig->job.kind == JOB_UNKEY)
        await_sense(rig);
    else
        rig_end_job(rig, outcome);
}

static void on_first_look_timeout(void *context)
{
    rig_go_offline(context, "it has not answered yet");
}

struct rig *rig_create(struct clock *clock, const struct radio_config *config, struct wire *wire,
                       const struct rig_events *events, void *context)
{
    struct rig *rig = must_alloc(sizeof *rig);
    const struct driver_setup setup = { .settings = config->settings,
                                        .ptt = config->caps.ptt,
                                        .wired = config->wiring.wired,
                                        .simulated = config->sim_settings != NULL };

    rig->port = (struct driver_port){ { &rig_port_ops }, rig_take_report };
    rig->clock = clock;
    rig->config = config;
    rig->driver = config->model->driver;
    rig->wire = wire;
    rig->events = events;
    rig->context = context;
    timer_init(&rig->news, clock, deliver_news, rig);
    timer_init(&rig->deadline, clock, rig_pass_deadline, rig);
    timer_init(&rig->debounce, clock, rig_sample_inputs, rig);
    timer_init(&rig->sense_timeout, clock, on_sense_timeout, rig);
    timer_init(&rig->first_look, clock, on_first_look_timeout, rig);
    timer_start(&rig->first_look, FIRST_LOOK_TIMEOUT);
    rig->machine = rig->driver->create(&rig->port, &setup);
    wire->ops->open(wire, &rig_wire_events, rig);
    return rig;
}

void rig_destroy(struct rig *rig)
{
    timer_stop(&rig->news);
    timer_stop(&rig->deadline);
    timer_stop(&rig->debounce);
    timer_stop(&rig->sense_timeout);
    timer_stop(&rig->first_look);
    rig->wire->ops->destroy(rig->wire);
    free(rig->machine);
    free(rig);
}

static void key_by_line(struct rig *rig)
{
    if (rig->config->caps.ptt == PTT_NONE || rig_drive_lines(rig, LINE_PTT, LINE_PTT))
        await_sense(rig);
    else
        fail_job(rig, REASON_RADIO_FAULT,
                 "its PTT line cannot be raised; a pseudo-terminal has no RTS or DTR");
}

void rig_start(struct rig *rig, const struct job *job)
{
    bool needs_no_answer =
        job->kind == JOB_UNKEY || (job->kind == JOB_FUNCTION && job->function->while_offline);
    bool reachable = needs_no_answer ? rig->wire_up : rig->facts.presence == RIG_ONLINE;

    assert(rig->stage == JOB_NONE);
    rig->job = *job;
    rig->stage = JOB_WITH_DRIVER;
    if (!reachable && rig->facts.presence == RIG_OFFLINE) {
        rig_end_job(rig, &rig->facts.absence);
        return;
    }
    if (!reachable) {
        fail_job(rig, REASON_OFFLINE, "it has not answered yet");
        return;
    }
    if (job->kind == JOB_TUNE)
        rig->job.freq = rig_uncorrect(rig, job->freq);
    else
        rig->job.freq -= correction_at(&rig->correction, job->freq);
    if (job->kind == JOB_KEY)
        rig->may_key = true;
    if (job->kind == JOB_KEY && !rig->config->caps.driver_keys)
        key_by_line(rig);
    else
        rig->driver->start(rig->machine, &rig->job);
}

bool rig_is_busy(const struct rig *rig)
{
    return rig->stage != JOB_NONE;
}

bool rig_withdraw_tuning(struct rig *rig)
{
    if (rig->stage != JOB_WITH_DRIVER || !rig->driver->withdraw ||
        !rig->driver->withdraw(rig->machine))
        return false;
    rig->stage = JOB_NONE;
    return true;
}

bool rig_drop_keys(struct rig *rig)
{
    rig->may_key = false;
    /* RF goes first, so that no relay switches under power. */
    bool reached = rig_drive_lines(rig, LINE_KEY, 0);
    reached &= rig_drive_lines(rig, LINE_PTT, 0);

    if (rig->job.kind == JOB_UNKEY)
        return reached;
    if (rig->stage == JOB_AWAITING_SENSE)
        fail_job(rig, REASON_CANCELLED, "unkeyed before it had keyed");
    else if (rig->stage == JOB_WITH_DRIVER && rig->driver->hurry)
        rig->driver->hurry(rig->machine);
    return reached;
}

void rig_arm(struct rig *rig, bool on_air)
{
    if (rig->wire->ops->arm)
        rig->wire->ops->arm(rig->wire, on_air ? &rig->config->caps.last_words : NULL);
}
