/* Turns each job into a plan of the profile's operations, and keeps track of what they have done.
 * The radio says nothing back, so all of that is assumed. */
#include "backends/fs5000/driver.h"

#include <assert.h>

#include "backends/fs5000/runner.h"

#define PLAN_MAX 8

enum phase { PHASE_RECEIVE, PHASE_TO_TRANSMIT, PHASE_TRANSMIT, PHASE_TO_RECEIVE };

static const char *const phase_names[] = { "receive", "to_transmit", "transmit", "to_receive" };

struct fs5000 {
    struct driver_port *port;
    const struct fs5000_settings *settings;
    const struct profile *profile;
    struct runner runner;

    struct job job;
    enum operation plan[PLAN_MAX];
    size_t planned, finished; /* equal when there is no job */
    bool hurried;

    enum phase phase;
    bool ptt_raised; /* since the last change-over to receive */
    bool receiver_on, narrow;
    freq_t rx_freq;    /* 0 until there is one */
    bool rx_loaded;    /* the synthesizer holds rx_freq */
    int chosen_filter; /* low-pass, from 1; 0 goes by frequency */
    int filter;        /* the one that the radio has, or 0 */
};

static void show_state(struct fs5000 *radio)
{
    struct driver_port *port = radio->port;
    bool off = radio->phase == PHASE_RECEIVE && !radio->receiver_on;

    report_detail(port, "phase", value_text(off ? "off" : phase_names[radio->phase]));
    report_detail(port, "receiver", value_bool(radio->receiver_on));
    report_detail(port, "filter", value_text(radio->narrow ? "narrow" : "wide"));
    report_detail(port, "low_pass", radio->filter ? value_int(radio->filter) : (struct value){ 0 });
    if (!radio->profile->procedures[OP_LOW_PASS].missing)
        report_detail(port, "low_pass_auto", value_bool(radio->chosen_filter == 0));
}

/* Plans */

static void plan(struct fs5000 *radio, enum operation operation)
{
    assert(radio->planned < PLAN_MAX);
    radio->plan[radio->planned++] = operation;
}

static void plan_if_wired(struct fs5000 *radio, enum operation operation)
{
    if (!radio->profile->procedures[operation].missing)
        plan(radio, operation);
}

/* A radio that was off may have forgotten everything. */
static void plan_switching_on(struct fs5000 *radio)
{
    plan(radio, OP_RECEIVER_ON);
    plan_if_wired(radio, radio->narrow ? OP_NARROW : OP_WIDE);
}

static void plan_receiving(struct fs5000 *radio, freq_t freq, bool switch_on)
{
    if (switch_on)
        plan_switching_on(radio);
    if (freq)
        radio->rx_freq = freq;
    if (radio->rx_freq)
        plan(radio, OP_RECEIVE_FREQUENCY);
}

/* Keying loads the transmit frequency itself, and unkeying the receive frequency. */
static void plan_tune(struct fs5000 *radio, const struct job *job)
{
    bool is_there = radio->rx_loaded && radio->rx_freq == job->freq;

    if (job->purpose == TUNE_TO_STAY || (job->purpose == TUNE_TO_RETURN && !is_there))
        plan_receiving(radio, job->freq, !radio->receiver_on);
}

static bool plan_key(struct fs5000 *radio, freq_t freq, struct outcome *outcome)
{
    struct freq_range range = radio->settings->transmits;

    if (freq < range.low || freq > range.high)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE, "it transmits on %s",
                            freq_pretty_range(range).text);
    if (!radio->rx_freq)
        radio->rx_freq = freq;
    if (!radio->receiver_on)
        plan_switching_on(radio);
    plan_if_wired(radio, OP_LOW_PASS);
    plan(radio, OP_TRANSMIT_FREQUENCY);
    plan(radio, OP_TRANSMITTER_ON);
    radio->phase = PHASE_TO_TRANSMIT;
    return true;
}

/* [transmitter_off] runs even in receive: an earlier run of shackd may have left something on. */
static void plan_unkey(struct fs5000 *radio)
{
    plan(radio, OP_TRANSMITTER_OFF);
    if (radio->phase == PHASE_RECEIVE)
        return;
    radio->phase = PHASE_TO_RECEIVE;
    if (radio->receiver_on && !radio->rx_loaded)
        plan(radio, OP_RECEIVE_FREQUENCY);
}

static bool plan_filter(struct fs5000 *radio, int width, struct outcome *outcome)
{
    enum operation operation = width == radio->settings->narrow_width ? OP_NARROW : OP_WIDE;
    char why[FS5000_REFUSAL_SIZE];

    if (fs5000_refusal(radio->profile, operation, why))
        return outcome_fail(outcome, REASON_UNSUPPORTED, "%s, or use the passband of %d Hz", why,
                            radio->settings->wide_width);
    plan(radio, operation);
    return true;
}

static void plan_function(struct fs5000 *radio, const struct job *job)
{
    switch (job->function->id) {
    case FS5000_SWITCH_RECEIVER:
        if (job->args[0].number)
            plan_receiving(radio, job->freq, true);
        else
            plan(radio, OP_RECEIVER_OFF);
        break;
    case FS5000_TUNE_AERIAL:
        plan(radio, OP_TUNE_AERIAL);
        break;
    case FS5000_LOW_PASS:
        radio->chosen_filter = (int)job->args[0].number;
        plan(radio, OP_LOW_PASS);
        break;
    default:
        plan(radio, OP_RESET);
        plan_receiving(radio, job->freq, true);
        if (radio->filter)
            plan(radio, OP_LOW_PASS);
    }
}

/* Operations */

static unsigned filter_code(const struct fs5000 *radio)
{
    const struct profile *profile = radio->profile;
    unsigned code = 0;

    if (radio->chosen_filter)
        return (unsigned)radio->chosen_filter - 1;
    while (code + 1 < profile->filter_count && radio->job.freq > profile->filter_tops[code])
        code++;
    return code;
}

static void begin_operation(struct fs5000 *radio)
{
    enum operation operation = radio->plan[radio->finished];
    struct runner *runner = &radio->runner;
    bool transmit = operation == OP_TRANSMIT_FREQUENCY;

    runner->number = transmit ? radio->job.freq - radio->settings->tx_offset : radio->rx_freq;
    runner->filter = filter_code(radio);
    runner->was_transmitting = radio->ptt_raised;
    if (transmit || operation == OP_RECEIVE_FREQUENCY)
        radio->rx_loaded = false;
    runner_begin(runner, operation);
}

static void note_done(struct fs5000 *radio, enum operation operation)
{
    if (operation == OP_RECEIVER_ON || operation == OP_RECEIVER_OFF || operation == OP_RESET) {
        radio->receiver_on = operation == OP_RECEIVER_ON;
        radio->rx_loaded = false;
    } else if (operation == OP_NARROW || operation == OP_WIDE) {
        radio->narrow = operation == OP_NARROW;
    } else if (operation == OP_RECEIVE_FREQUENCY) {
        radio->rx_loaded = true;
    } else if (operation == OP_LOW_PASS) {
        radio->filter = (int)radio->runner.filter + 1;
    } else if (operation == OP_TRANSMITTER_ON) {
        radio->phase = PHASE_TRANSMIT;
    }
}

/* Jobs */

static void finish(struct fs5000 *radio, const struct outcome *outcome)
{
    const struct job *job = &radio->job;

    radio->finished = radio->planned;
    if (job->kind == JOB_UNKEY) {
        radio->phase = PHASE_RECEIVE;
        radio->ptt_raised = false;
    }
    show_state(radio);
    if (outcome->reason != REASON_OK) {
        report_failed(radio->port, outcome->reason, "%s", outcome->message);
        return;
    }
    if (job->kind == JOB_FUNCTION && radio->rx_loaded && radio->rx_freq == job->freq)
        report_freq(radio->port, radio->rx_freq);
    report_done(radio->port);
}

/* A digit is never left half latched, nor a frequency half loaded. */
static bool must_give_way(const struct fs5000 *radio)
{
    const struct runner *runner = &radio->runner;

    return radio->hurried && profile_is_interruptible(runner->operation) && !runner->latching;
}

static enum run_progress run_operation(struct fs5000 *radio)
{
    struct runner *runner = &radio->runner;
    enum run_progress progress = must_give_way(radio) ? RUN_UNDER_WAY : runner_advance(runner);

    if (runner->touched & LINE_PTT && runner->operation == OP_TRANSMITTER_ON)
        radio->ptt_raised = true;
    if (progress == RUN_FAILED || !must_give_way(radio))
        return progress;
    outcome_set(&runner->failure, REASON_CANCELLED, "unkeyed during [%s]",
                profile_operation_name(runner->operation));
    return RUN_FAILED;
}

static void advance(struct fs5000 *radio)
{
    struct runner *runner = &radio->runner;

    while (radio->finished < radio->planned) {
        enum run_progress progress = run_operation(radio);

        if (progress == RUN_UNDER_WAY)
            return;
        if (progress == RUN_DONE) {
            note_done(radio, runner->operation);
        } else if (radio->job.kind == JOB_UNKEY) {
            port_log(runner->port, LOG_WARNING, "%s", runner->failure.message);
        } else {
            runner_abandon(runner);
            finish(radio, &runner->failure);
            return;
        }
        if (++radio->finished < radio->planned)
            begin_operation(radio);
        else
            finish(radio, &outcome_ok);
    }
}

static void start(void *driver, const struct job *job)
{
    struct fs5000 *radio = driver;
    struct outcome outcome = outcome_ok;

    radio->job = *job;
    radio->planned = radio->finished = 0;
    radio->hurried = false;
    if (job->kind == JOB_TUNE)
        plan_tune(radio, job);
    else if (job->kind == JOB_KEY)
        plan_key(radio, job->freq, &outcome);
    else if (job->kind == JOB_UNKEY)
        plan_unkey(radio);
    else if (job->kind == JOB_SET_FILTER)
        plan_filter(radio, job->width_hz, &outcome);
    else
        plan_function(radio, job);

    if (radio->planned == 0) {
        finish(radio, &outcome);
        return;
    }
    show_state(radio);
    begin_operation(radio);
    advance(radio);
}

/* Events */

static void *create(struct driver_port *port, const struct driver_setup *setup)
{
    struct fs5000 *radio = must_alloc(sizeof *radio);

    radio->port = port;
    radio->settings = setup->settings;
    return radio;
}

/* RXON is idle, so the radio is off. */
static void connected(void *driver)
{
    struct fs5000 *radio = driver;
    const struct profile *profile = &radio->settings->derived.profile;

    *radio = (struct fs5000){
        .port = radio->port,
        .settings = radio->settings,
        .profile = profile,
        .runner = { .port = &radio->port->port, .profile = profile },
        .ptt_raised = radio->ptt_raised,
        .chosen_filter = radio->chosen_filter,
    };
    show_state(radio);
    report_online(radio->port);
}

static void hurry(void *driver)
{
    struct fs5000 *radio = driver;

    radio->hurried = true;
    advance(radio);
}

static void on_lines(void *driver, line_mask active UNUSED)
{
    advance(driver);
}

static void on_deadline(void *driver)
{
    advance(driver);
}

const struct driver fs5000_driver = {
    .create = create,
    .connected = connected,
    .start = start,
    .hurry = hurry,
    .events = { .lines = on_lines, .deadline = on_deadline },
};
