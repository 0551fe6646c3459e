#include "daemon/station/rig.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/station/trace.h"

#define DEBOUNCE (10 * MILLISECONDS)
#define FIRST_LOOK_TIMEOUT (3 * SECONDS)

#define COMMON_INPUTS (LINE_DCD | LINE_TX_SENSE | LINE_LOCK | LINE_INHIBIT)

enum job_stage { JOB_NONE, JOB_WITH_DRIVER, JOB_AWAITING_SENSE, JOB_ENDED };

struct rig {
    struct driver_port port;
    struct clock *clock;
    const struct radio_config *config;
    const struct driver *driver;
    void *machine;
    struct wire *wire;
    bool wire_up;
    line_mask traced; /* the lines as the trace last showed them */
    line_mask steady; /* the common inputs, debounced */
    bool may_key;     /* from JOB_KEY until the keys are dropped */
    bool driver_says_transmitting;
    void (*watcher)(void *context, line_mask active);
    void *watcher_context;

    struct job job;
    enum job_stage stage;
    struct rig_facts facts;

    struct correction correction;
    freq_t own_freq; /* by the radio's own reckoning */
    /* The last tuning. It reads back as it was asked for, even where two bands' offsets meet. */
    freq_t tuned_own, tuned_offset;

    /* News for the owner. It goes out from a timer, so that no driver is ever re-entered. */
    const struct rig_events *events;
    void *context;
    bool facts_changed;
    struct outcome job_outcome;
    struct outcome tx_fault;

    struct timer news, deadline, debounce, sense_timeout, first_look;
};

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

static void note_change(struct rig *rig)
{
    rig->facts_changed = true;
    timer_start(&rig->news, 0);
}

static void set_fact(struct rig *rig, bool *fact, bool value)
{
    if (*fact != value)
        note_change(rig);
    *fact = value;
}

static void take_own_freq(struct rig *rig, freq_t own)
{
    freq_t freq =
        own + (own == rig->tuned_own ? rig->tuned_offset : correction_at(&rig->correction, own));

    if (rig->facts.freq != freq)
        note_change(rig);
    rig->own_freq = own;
    rig->facts.freq = freq;
}

static void set_freq(struct rig *rig, freq_t own)
{
    take_own_freq(rig, own);
    set_fact(rig, &rig->facts.freq_known, true);
}

static void set_mode(struct rig *rig, enum mode mode, int width_hz)
{
    if (rig->facts.mode != mode || rig->facts.width_hz != width_hz)
        note_change(rig);
    rig->facts.mode = mode;
    rig->facts.width_hz = width_hz;
    set_fact(rig, &rig->facts.mode_known, mode != MODE_COUNT);
}

static void update_transmitting(struct rig *rig)
{
    set_fact(rig, &rig->facts.transmitting,
             rig->driver_says_transmitting || (rig->steady & LINE_TX_SENSE));
}

/* Jobs */

static void end_job(struct rig *rig, const struct outcome *outcome)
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
    end_job(rig, &outcome);
}

/* With ptt = none, a key line works the radio's own break-in. */
static bool sense_follows_ptt(const struct rig *rig)
{
    return (rig->config->wiring.wired & LINE_TX_SENSE) && rig->config->caps.ptt != PTT_NONE;
}

static bool sense_agrees(const struct rig *rig)
{
    return !sense_follows_ptt(rig) ||
           (rig->job.kind == JOB_KEY) == ((rig->steady & LINE_TX_SENSE) != 0);
}

static void await_sense(struct rig *rig)
{
    if (sense_agrees(rig)) {
        end_job(rig, &outcome_ok);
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

static void driver_finished(struct rig *rig, const struct outcome *outcome)
{
    assert(rig->stage == JOB_WITH_DRIVER);
    if (rig->job.kind == JOB_TUNE && outcome->reason == REASON_OK)
        set_freq(rig, rig->job.freq);
    else if (rig->job.kind == JOB_TUNE)
        set_fact(rig, &rig->facts.freq_known, false);

    if (outcome->reason != REASON_OK)
        fail_job(rig, outcome->reason, outcome->message);
    else if (rig->job.kind == JOB_KEY || rig->job.kind == JOB_UNKEY)
        await_sense(rig);
    else
        end_job(rig, outcome);
}

static void note_tx_fault(struct rig *rig, const char *message)
{
    outcome_set(&rig->tx_fault, REASON_RADIO_FAULT, "%s", message);
    timer_start(&rig->news, 0);
}

/* Presence */

static void go_online(struct rig *rig)
{
    if (rig->facts.presence == RIG_ONLINE)
        return;
    log_info("radio %s: online", rig->config->name);
    timer_stop(&rig->first_look);
    rig->facts.presence = RIG_ONLINE;
    rig->facts.absence = outcome_ok;
    note_change(rig);
}

static void go_offline(struct rig *rig, const char *why)
{
    struct outcome absence;

    outcome_set(&absence, REASON_OFFLINE, "%s is offline: %s", rig->config->name, why);
    if (outcome_equal(&absence, &rig->facts.absence))
        return;
    log_warning("radio %s", absence.message);
    timer_stop(&rig->first_look);
    rig->facts.presence = RIG_OFFLINE;
    rig->facts.absence = absence;
    rig->facts.freq_known = false;
    rig->facts.mode_known = false;
    rig->driver_says_transmitting = false;
    update_transmitting(rig);
    note_change(rig);
}

static void on_first_look_timeout(void *context)
{
    go_offline(context, "it has not answered yet");
}

/* Lines */

static line_mask note_lines(struct rig *rig, line_mask active)
{
    trace_lines(rig->config, rig->traced, active);
    if (rig->watcher && active != rig->traced)
        rig->watcher(rig->watcher_context, active);
    rig->traced = active;
    return active;
}

static bool is_unlocked(const struct rig *rig)
{
    return rig->config->caps.has_lock && !rig->facts.locked;
}

static bool drive_lines(struct rig *rig, line_mask which, line_mask active)
{
    if (!rig->may_key)
        active &= ~KEYING_LINES;
    if (is_unlocked(rig))
        active &= ~LINE_KEY;
    bool reached = rig->wire->ops->set_lines(rig->wire, which, active);
    if (reached)
        note_lines(rig, (rig->traced & ~which) | active);
    return reached;
}

static void take_inputs(struct rig *rig, line_mask active)
{
    bool sense_fell = rig->steady & ~active & LINE_TX_SENSE;

    rig->steady = active & COMMON_INPUTS;
    set_fact(rig, &rig->facts.dcd, active & LINE_DCD);
    set_fact(rig, &rig->facts.locked, active & LINE_LOCK);
    set_fact(rig, &rig->facts.inhibited, active & LINE_INHIBIT);
    update_transmitting(rig);
    if (is_unlocked(rig) && (rig->traced & LINE_KEY)) {
        drive_lines(rig, LINE_KEY, 0);
        note_tx_fault(rig, "the synthesizer lost its lock");
    }
    if (rig->stage == JOB_AWAITING_SENSE && sense_agrees(rig))
        end_job(rig, &outcome_ok);
    else if (sense_fell && rig->may_key && sense_follows_ptt(rig))
        note_tx_fault(rig, "tx_sense shows that the radio has stopped transmitting");
}

static void sample_inputs(void *context)
{
    struct rig *rig = context;

    take_inputs(rig, port_read_lines(&rig->port.port));
}

/* The driver's port */

static struct rig *rig_of(struct port *port)
{
    return CONTAINER_OF(port, struct rig, port.port);
}

static nanos driver_now(struct port *port)
{
    return clock_now(rig_of(port)->clock);
}

static void driver_write(struct port *port, const uint8_t *bytes, size_t count)
{
    struct rig *rig = rig_of(port);

    trace_bytes(rig->config, TO_RADIO, bytes, count);
    rig->wire->ops->write(rig->wire, bytes, count);
}

static void driver_set_serial(struct port *port, struct serial_format format)
{
    struct rig *rig = rig_of(port);

    rig->wire->ops->set_serial(rig->wire, format);
}

static void driver_set_lines(struct port *port, line_mask which, line_mask active)
{
    drive_lines(rig_of(port), which, active);
}

static line_mask driver_read_lines(struct port *port)
{
    struct rig *rig = rig_of(port);

    return note_lines(rig, rig->wire->ops->read_lines(rig->wire));
}

static void driver_set_deadline(struct port *port, nanos when)
{
    timer_start_at(&rig_of(port)->deadline, when);
}

static void driver_log(struct port *port, enum log_level level, const char *message)
{
    log_at(level, "radio %s: %s", rig_of(port)->config->name, message);
}

static void driver_report(struct driver_port *port, const struct report *report)
{
    struct rig *rig = rig_of(&port->port);

    switch (report->kind) {
    case REPORT_ONLINE:
        go_online(rig);
        break;
    case REPORT_OFFLINE:
        go_offline(rig, report->outcome.message);
        break;
    case REPORT_FREQ:
        set_freq(rig, report->value.number);
        break;
    case REPORT_FREQ_LOST:
        set_fact(rig, &rig->facts.freq_known, false);
        break;
    case REPORT_TRANSMITTING:
        rig->driver_says_transmitting = report->value.number;
        update_transmitting(rig);
        break;
    case REPORT_TX_FAULT:
        note_tx_fault(rig, report->outcome.message);
        break;
    case REPORT_DETAIL:
        if (details_set(&rig->facts.details, report->name, &report->value)) {
            rig->facts.revision++;
            note_change(rig);
        }
        break;
    case REPORT_MODE:
        set_mode(rig, report->mode, (int)report->value.number);
        break;
    case REPORT_CAPS:
        rig->facts.caps = report->caps;
        rig->facts.caps_revision++;
        note_change(rig);
        break;
    case REPORT_FINISHED:
        driver_finished(rig, &report->outcome);
        break;
    }
}

static const struct port_ops driver_port_ops = {
    .now = driver_now,
    .write = driver_write,
    .set_serial = driver_set_serial,
    .set_lines = driver_set_lines,
    .read_lines = driver_read_lines,
    .set_deadline = driver_set_deadline,
    .log = driver_log,
};

/* The driver's events */

static void on_wire_up(void *context)
{
    struct rig *rig = context;

    rig->wire_up = true;
    sample_inputs(rig);
    rig->driver->connected(rig->machine);
}

static void on_wire_down(void *context, const char *why)
{
    struct rig *rig = context;

    rig->wire_up = false;
    timer_stop(&rig->deadline);
    timer_stop(&rig->debounce);
    go_offline(rig, why);
    if (rig->stage == JOB_WITH_DRIVER || rig->stage == JOB_AWAITING_SENSE)
        end_job(rig, &rig->facts.absence);
    rig_drop_keys(rig);
    take_inputs(rig, 0);
}

static void on_wire_bytes(void *context, const uint8_t *bytes, size_t count)
{
    struct rig *rig = context;

    trace_bytes(rig->config, FROM_RADIO, bytes, count);
    if (rig->wire_up && rig->driver->events.bytes)
        rig->driver->events.bytes(rig->machine, bytes, count);
}

static void on_wire_lines(void *context, line_mask active)
{
    struct rig *rig = context;

    if (!rig->wire_up)
        return;
    note_lines(rig, active);
    if ((active & COMMON_INPUTS) != rig->steady && !timer_is_running(&rig->debounce))
        timer_start(&rig->debounce, DEBOUNCE);
    /* A trip may be only a pulse, so just its end is debounced. */
    if (active & LINE_INHIBIT)
        set_fact(rig, &rig->facts.inhibited, true);
    if (rig->driver->events.lines)
        rig->driver->events.lines(rig->machine, active);
}

static void on_deadline(void *context)
{
    struct rig *rig = context;

    rig->driver->events.deadline(rig->machine);
}

static const struct wire_events wire_events = {
    .up = on_wire_up,
    .down = on_wire_down,
    .bytes = on_wire_bytes,
    .lines = on_wire_lines,
};

struct rig *rig_create(struct clock *clock, const struct radio_config *config, struct wire *wire,
                       const struct rig_events *events, void *context)
{
    struct rig *rig = must_alloc(sizeof *rig);
    const struct driver_setup setup = { .settings = config->settings,
                                        .ptt = config->caps.ptt,
                                        .wired = config->wiring.wired,
                                        .simulated = config->sim_settings != NULL };

    rig->port = (struct driver_port){ { &driver_port_ops }, driver_report };
    rig->clock = clock;
    rig->config = config;
    rig->driver = config->model->driver;
    rig->wire = wire;
    rig->events = events;
    rig->context = context;
    timer_init(&rig->news, clock, deliver_news, rig);
    timer_init(&rig->deadline, clock, on_deadline, rig);
    timer_init(&rig->debounce, clock, sample_inputs, rig);
    timer_init(&rig->sense_timeout, clock, on_sense_timeout, rig);
    timer_init(&rig->first_look, clock, on_first_look_timeout, rig);
    timer_start(&rig->first_look, FIRST_LOOK_TIMEOUT);
    rig->machine = rig->driver->create(&rig->port, &setup);
    wire->ops->open(wire, &wire_events, rig);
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

const struct rig_facts *rig_facts(const struct rig *rig)
{
    return &rig->facts;
}

static void key_by_line(struct rig *rig)
{
    if (rig->config->caps.ptt == PTT_NONE || drive_lines(rig, LINE_PTT, LINE_PTT))
        await_sense(rig);
    else
        fail_job(rig, REASON_RADIO_FAULT,
                 "its PTT line cannot be raised; a pseudo-terminal has no RTS or DTR");
}

/* At the ends of the range, the radio goes as far as it can, and the dial follows. */
static freq_t uncorrect(struct rig *rig, freq_t freq)
{
    struct freq_range range = rig->config->caps.tunes;
    freq_t offset = correction_at(&rig->correction, freq);
    freq_t own = freq - offset;

    rig->tuned_own = offset == 0        ? own
                     : own < range.low  ? range.low
                     : own > range.high ? range.high
                                        : own;
    rig->tuned_offset = rig->tuned_own == 0 ? 0 : offset;
    return rig->tuned_own;
}

void rig_correct(struct rig *rig, const struct correction *correction)
{
    rig->correction = *correction;
    rig->tuned_offset = correction_at(correction, rig->tuned_own);
    if (!rig->facts.freq_known)
        return;
    take_own_freq(rig, rig->own_freq);
    rig->events->changed(rig->context);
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
        end_job(rig, &rig->facts.absence);
        return;
    }
    if (!reachable) {
        fail_job(rig, REASON_OFFLINE, "it has not answered yet");
        return;
    }
    if (job->kind == JOB_TUNE)
        rig->job.freq = uncorrect(rig, job->freq);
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

bool rig_drop_keys(struct rig *rig)
{
    rig->may_key = false;
    /* RF goes first, so that no relay switches under power. */
    bool reached = drive_lines(rig, LINE_KEY, 0);
    reached &= drive_lines(rig, LINE_PTT, 0);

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

bool rig_set_key(struct rig *rig, bool down, struct outcome *outcome)
{
    const char *name = rig->config->name;

    if (!rig->config->caps.has_key_line)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "%s has no key_line; add one to its section of the configuration",
                            name);
    if (down && is_unlocked(rig))
        return outcome_fail(outcome, REASON_BLOCKED,
                            "the key of %s is dead while its synthesizer is unlocked", name);
    return drive_lines(rig, LINE_KEY, down ? LINE_KEY : 0) ||
           outcome_fail(outcome, REASON_RADIO_FAULT, "the key line of %s cannot be set", name);
}

line_mask rig_read_lines(struct rig *rig)
{
    return port_read_lines(&rig->port.port);
}

bool rig_set_lines(struct rig *rig, line_mask which, line_mask active)
{
    return drive_lines(rig, which & ~KEYING_LINES, active & which & ~KEYING_LINES);
}

void rig_watch_lines(struct rig *rig, void (*watcher)(void *context, line_mask active),
                     void *context)
{
    rig->watcher = watcher;
    rig->watcher_context = context;
}
