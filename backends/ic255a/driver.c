/* Decides what goes on the bus and when: polls, tunings with their read-back, retries, timing. */
#include "backends/ic255a/driver.h"

#include <assert.h>

#define DIGITS_BASE (140 * MHZ)
#define TRIES 3
/* Short waits that fail twice within this time are not tried again. */
#define RELAPSE_TIME (60 * SECONDS)

enum task {
    TASK_NONE,
    TASK_POLL,
    TASK_TRIAL, /* a poll with the short waits, which is free to fail */
    TASK_WRITE,
    TASK_READ_BACK,
};

struct ic255a {
    struct driver_port *port;
    const struct ic255a_settings *settings;
    struct bus bus;

    enum task task;
    freq_t wanted; /* 0 unless a tuning is in hand */
    int failures;  /* since the last good reading; at TRIES the radio is offline */
    int refusals;  /* read-backs of this tuning that differed */
    nanos next_poll;
    nanos quiet_until; /* the radio is getting over an abandoned transaction */

    enum ic255a_timing proven, in_use; /* short or long */
    bool trial_due;
    nanos relapse_until;
};

const char *const ic255a_timing_names[] = { "auto", "short", "long", NULL };

static nanos now(struct ic255a *radio)
{
    return port_now(&radio->port->port);
}

/* Digits */

static void encode(freq_t freq, uint8_t digits[BUS_DIGITS])
{
    int64_t khz = (freq - DIGITS_BASE) / KHZ;

    for (int i = BUS_DIGITS - 1; i >= 0; i--, khz /= 10)
        digits[i] = (uint8_t)(khz % 10);
}

static bool decode(const uint8_t digits[BUS_DIGITS], freq_t *freq, struct outcome *outcome)
{
    int64_t khz = 0;
    bool decimal = true;

    for (int i = 0; i < BUS_DIGITS; i++) {
        decimal = decimal && digits[i] <= 9;
        khz = khz * 10 + digits[i];
    }
    *freq = DIGITS_BASE + khz * KHZ;
    if (decimal && *freq >= IC255A_LOWEST && *freq <= IC255A_HIGHEST)
        return true;
    return outcome_fail(outcome, REASON_RADIO_FAULT,
                        "the radio's digits are %s; check the order of data_in "
                        "(DB1 DB2 DB4 DB8) and its wires",
                        decimal ? "outside its range" : "not decimal");
}

/* Timing */

static enum ic255a_timing choose_timing(const struct ic255a *radio, enum task task)
{
    if (radio->settings->timing != IC255A_TIMING_AUTO)
        return radio->settings->timing;
    if (task == TASK_TRIAL)
        return IC255A_TIMING_SHORT;
    return radio->failures > 0 || radio->refusals > 0 ? IC255A_TIMING_LONG : radio->proven;
}

/* The long waits may have won only because the radio came on just then, so the short ones get one
 * more trial. */
static void remember_timing(struct ic255a *radio)
{
    bool came_back = radio->failures == TRIES;
    bool fell_back = radio->proven == IC255A_TIMING_SHORT && radio->in_use == IC255A_TIMING_LONG;

    if (radio->settings->timing == IC255A_TIMING_AUTO && (came_back || fell_back)) {
        radio->trial_due = came_back || now(radio) >= radio->relapse_until;
        radio->relapse_until = came_back ? 0 : now(radio) + RELAPSE_TIME;
    }
    radio->proven = radio->in_use;
    report_detail(radio->port, "timing", value_text(ic255a_timing_names[radio->proven]));
}

/* Starting tasks */

static void begin(struct ic255a *radio, enum task task)
{
    const struct ic255a_settings *settings = radio->settings;
    struct bus *bus = &radio->bus;

    radio->task = task;
    radio->in_use = choose_timing(radio, task);
    bus->waits = radio->in_use == IC255A_TIMING_LONG ? settings->long_waits : settings->short_waits;
    bus->direction = task == TASK_WRITE ? BUS_WRITE : BUS_READ;
    if (task == TASK_WRITE)
        encode(radio->wanted, bus->digits);
    ic255a_bus_begin(bus);
}

static bool may_poll(struct ic255a *radio)
{
    return radio->settings->poll_keyed ||
           !(port_read_lines(&radio->port->port) & (LINE_PTT | LINE_TX_SENSE));
}

static void begin_next(struct ic255a *radio)
{
    struct port *port = &radio->port->port;

    radio->task = TASK_NONE;
    if (now(radio) < radio->quiet_until)
        port_set_deadline(port, radio->quiet_until);
    else if (radio->wanted)
        begin(radio, TASK_WRITE);
    else if (now(radio) < radio->next_poll && !radio->trial_due)
        port_set_deadline(port, radio->next_poll);
    else if (may_poll(radio))
        begin(radio, radio->trial_due ? TASK_TRIAL : TASK_POLL);
    else
        port_wait(port, radio->settings->poll);
}

/* Ending tasks */

static void forget_tuning(struct ic255a *radio)
{
    radio->wanted = 0;
    radio->refusals = 0;
}

static void take_failure(struct ic255a *radio, const struct outcome *failure)
{
    port_log(&radio->port->port, LOG_DEBUG, "%s timing: %s", ic255a_timing_names[radio->in_use],
             failure->message);
    radio->quiet_until = now(radio) + radio->settings->recovery;
    radio->next_poll = radio->quiet_until;
    radio->trial_due = false;
    if (radio->task == TASK_TRIAL)
        return;
    if (radio->failures < TRIES)
        radio->failures++;
    if (radio->failures < TRIES)
        return;
    report_offline(radio->port, "%s", failure->message);
    if (radio->wanted)
        report_failed(radio->port, failure->reason, "%s", failure->message);
    forget_tuning(radio);
}

static void check_tuning(struct ic255a *radio, freq_t freq)
{
    if (freq == radio->wanted)
        report_done(radio->port);
    else if (++radio->refusals == TRIES)
        report_failed(radio->port, REASON_RADIO_FAULT,
                      "the radio was sent %s but is on %s; check the order of data_out "
                      "(DB1 DB2 DB4 DB8) and the step setting",
                      freq_pretty(radio->wanted).text, freq_pretty(freq).text);
    else
        return;
    forget_tuning(radio);
}

static void take_reading(struct ic255a *radio)
{
    struct outcome failure;
    freq_t freq;

    if (!decode(radio->bus.digits, &freq, &failure)) {
        take_failure(radio, &failure);
        return;
    }
    if (radio->task == TASK_TRIAL)
        radio->trial_due = false;
    remember_timing(radio);
    radio->failures = 0;
    radio->next_poll = now(radio) + radio->settings->poll;
    if (radio->task == TASK_READ_BACK)
        check_tuning(radio, freq);
    report_freq(radio->port, freq);
    report_online(radio->port);
}

static void step(struct ic255a *radio, enum bus_event event)
{
    enum bus_progress progress = ic255a_bus_step(&radio->bus, event);

    if (progress == BUS_UNDER_WAY)
        return;
    if (progress == BUS_DONE && radio->task == TASK_WRITE) {
        begin(radio, TASK_READ_BACK);
        return;
    }
    if (progress == BUS_DONE)
        take_reading(radio);
    else
        take_failure(radio, &radio->bus.failure);
    begin_next(radio);
}

/* Events */

static void *create(struct driver_port *port, const struct driver_setup *setup)
{
    struct ic255a *radio = must_alloc(sizeof *radio);

    radio->port = port;
    radio->settings = setup->settings;
    return radio;
}

static void connected(void *driver)
{
    struct ic255a *radio = driver;
    const struct ic255a_settings *settings = radio->settings;
    bool interrupted = radio->task != TASK_NONE;

    *radio = (struct ic255a){
        .port = radio->port,
        .settings = settings,
        .bus = { .port = &radio->port->port, .dv_timeout = settings->dv_timeout },
        .quiet_until = interrupted ? now(radio) + settings->recovery : radio->quiet_until,
        .proven = IC255A_TIMING_SHORT,
    };
    begin_next(radio);
}

static void start(void *driver, const struct job *job)
{
    struct ic255a *radio = driver;

    /* PTT is a line of its own, which the station has dropped already. */
    if (job->kind == JOB_UNKEY) {
        report_done(radio->port);
        return;
    }
    assert(job->kind == JOB_TUNE);
    radio->wanted = job->freq;
    if (radio->task == TASK_NONE)
        begin_next(radio);
}

static bool withdraw(void *driver)
{
    struct ic255a *radio = driver;

    if (radio->task != TASK_POLL && radio->task != TASK_TRIAL)
        return false;
    forget_tuning(radio);
    return true;
}

static void on_lines(void *driver, line_mask active UNUSED)
{
    struct ic255a *radio = driver;

    if (radio->task != TASK_NONE)
        step(radio, BUS_LINES_CHANGED);
}

static void on_deadline(void *driver)
{
    struct ic255a *radio = driver;

    if (radio->task == TASK_NONE)
        begin_next(radio);
    else
        step(radio, BUS_DEADLINE);
}

const struct driver ic255a_driver = {
    .create = create,
    .connected = connected,
    .start = start,
    .withdraw = withdraw,
    .events = { .lines = on_lines, .deadline = on_deadline },
};
