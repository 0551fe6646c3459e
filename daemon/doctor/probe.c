#include "daemon/doctor/probe.h"

#include <signal.h>
#include <stdlib.h>

#include "daemon/io/hardware.h"
#include "daemon/io/loop_clock.h"

#define VERDICT_LIMIT (10 * SECONDS)
#define PROOF_LIMIT (2500 * MILLISECONDS)
#define REST (300 * MILLISECONDS) /* the last bytes leave, and the radio gets over a failure */

static const int held_signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };

struct probe {
    struct driver_port port;
    const struct radio_config *radio;
    uv_loop_t loop;
    struct clock *clock;
    struct wire *wire;
    struct outcome lost;
    sigset_t old_mask;
    struct timer deadline, limit;
    bool waiting;

    /* During a trial. */
    struct trial *trial;
    void *machine;
    const char *proof; /* NULL: being online is proof enough */
};

static void stop_waiting(void *context)
{
    ((struct probe *)context)->waiting = false;
}

static void wait_at_most(struct probe *probe, nanos duration)
{

    timer_start(&probe->limit, duration);
    while (probe->waiting)
        uv_run(&probe->loop, UV_RUN_ONCE);
    timer_stop(&probe->limit);
}

/* After its verdict the driver is cut off, so that it begins nothing that would be cut short. */
static bool is_trying(const struct probe *probe)
{
    return probe->trial && probe->waiting;
}

/* The driver's port */

static struct probe *probe_of(struct port *port)
{
    return CONTAINER_OF(port, struct probe, port.port);
}

static nanos driver_now(struct port *port)
{
    return clock_now(probe_of(port)->clock);
}

static void driver_write(struct port *port, const uint8_t *bytes, size_t count)
{
    struct probe *probe = probe_of(port);

    if (is_trying(probe))
        probe->wire->ops->write(probe->wire, bytes, count);
}

static void driver_set_serial(struct port *port, struct serial_format format)
{
    probe_of(port)->wire->ops->set_serial(probe_of(port)->wire, format);
}

static void driver_set_lines(struct port *port, line_mask which, line_mask active)
{
    struct probe *probe = probe_of(port);

    if (is_trying(probe))
        probe->wire->ops->set_lines(probe->wire, which & ~KEYING_LINES,
                                    (active ^ probe->trial->flipped) & which & ~KEYING_LINES);
}

static line_mask driver_read_lines(struct port *port)
{
    struct probe *probe = probe_of(port);
    line_mask active = probe->wire->ops->read_lines(probe->wire) ^ probe->trial->flipped;

    probe->trial->seen_active |= active;
    probe->trial->seen_idle |= ~active;
    return active;
}

static void driver_set_deadline(struct port *port, nanos when)
{
    timer_start_at(&probe_of(port)->deadline, when);
}

static void driver_log(struct port *port UNUSED, enum log_level level UNUSED,
                       const char *message UNUSED)
{
}

static void driver_report(struct driver_port *port, const struct report *report)
{
    struct probe *probe = probe_of(&port->port);
    struct trial *trial = probe->trial;

    if (!is_trying(probe))
        return;
    if (report->kind == REPORT_DETAIL)
        details_set(&trial->details, report->name, &report->value);
    if (report->kind == REPORT_OFFLINE)
        trial->why = report->outcome;
    trial->answered = probe->proof ? details_get(&trial->details, probe->proof) != NULL
                                   : report->kind == REPORT_ONLINE;
    probe->waiting = !trial->answered && report->kind != REPORT_OFFLINE;
}

static const struct port_ops port_ops = {
    .now = driver_now,
    .write = driver_write,
    .set_serial = driver_set_serial,
    .set_lines = driver_set_lines,
    .read_lines = driver_read_lines,
    .set_deadline = driver_set_deadline,
    .log = driver_log,
};

/* The driver's events */

static const struct port_events *events_of(const struct probe *probe)
{
    return &probe->radio->model->driver->events;
}

static void on_down(void *context, const char *why)
{
    struct probe *probe = context;

    outcome_set(&probe->lost, REASON_OFFLINE, "%s", why);
    probe->waiting = false;
}

static void on_bytes(void *context, const uint8_t *bytes, size_t count)
{
    struct probe *probe = context;

    if (!is_trying(probe))
        return;
    probe->trial->bytes_heard += count;
    if (events_of(probe)->bytes)
        events_of(probe)->bytes(probe->machine, bytes, count);
}

static void on_lines(void *context, line_mask active)
{
    struct probe *probe = context;

    if (is_trying(probe) && events_of(probe)->lines)
        events_of(probe)->lines(probe->machine, active ^ probe->trial->flipped);
}

static void on_deadline(void *context)
{
    struct probe *probe = context;

    if (is_trying(probe))
        events_of(probe)->deadline(probe->machine);
}

/* Trials */

static const char *proof_of(const struct model *model, const void *settings)
{
    return model->guide && model->guide->proof ? model->guide->proof(settings) : NULL;
}

bool probe_can_hear(const struct radio_config *radio)
{
    return radio->caps.reads_freq || proof_of(radio->model, radio->settings);
}

static bool may_go_on(const struct probe *probe)
{
    sigset_t pending;
    bool signalled = false;

    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(held_signals); i++)
        signalled = signalled || sigismember(&pending, held_signals[i]);
    return !signalled && probe->lost.reason == REASON_OK;
}

static void rest(struct probe *probe, line_mask flipped)
{
    probe->wire->ops->set_lines(probe->wire, ~KEYING_LINES, flipped);
    probe->waiting = true;
    wait_at_most(probe, REST);
}

static void run_driver(struct probe *probe, struct trial *trial, const struct driver_setup *setup)
{
    const struct driver *driver = probe->radio->model->driver;

    probe->trial = trial;
    probe->waiting = true;
    probe->machine = driver->create(&probe->port, setup);
    driver->connected(probe->machine);
    wait_at_most(probe, probe->proof ? PROOF_LIMIT : VERDICT_LIMIT);
    timer_stop(&probe->deadline);
    free(probe->machine);
    probe->trial = NULL;
}

bool probe_try(struct probe *probe, struct trial *trial)
{
    const struct radio_config *radio = probe->radio;
    const struct driver_setup setup = { trial->settings, radio->caps.ptt, radio->wiring.wired,
                                        false };
    struct caps caps = { 0 };
    struct serial_format serial = { 0 };
    const char *key = NULL;

    if (!radio->model->describe(&setup, &caps, &serial, &key, &trial->why))
        return true;
    probe->proof = caps.reads_freq ? NULL : proof_of(radio->model, trial->settings);
    if (serial.baud > 0)
        probe->wire->ops->set_serial(probe->wire, serial);
    if (trial->flipped & radio->wiring.outputs)
        rest(probe, trial->flipped);
    run_driver(probe, trial, &setup);
    rest(probe, 0);
    if (probe->lost.reason != REASON_OK)
        trial->why = probe->lost;
    return may_go_on(probe);
}

static bool open_loop(struct probe *probe)
{
    if (uv_loop_init(&probe->loop) != 0)
        return false;
    probe->clock = loop_clock_create(&probe->loop);
    if (!probe->clock)
        uv_loop_close(&probe->loop);
    return probe->clock != NULL;
}

struct probe *probe_open(const struct radio_config *radio, struct outcome *why)
{
    static const struct wire_events events = { stop_waiting, on_down, on_bytes, on_lines };
    struct probe *probe = must_alloc(sizeof *probe);
    sigset_t held;

    if (!open_loop(probe)) {
        outcome_set(why, REASON_LIMIT, "cannot start an event loop; close some files");
        free(probe);
        return NULL;
    }
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(held_signals); i++)
        sigaddset(&held, held_signals[i]);
    sigprocmask(SIG_BLOCK, &held, &probe->old_mask);
    probe->port = (struct driver_port){ { &port_ops }, driver_report };
    probe->radio = radio;
    timer_init(&probe->deadline, probe->clock, on_deadline, probe);
    timer_init(&probe->limit, probe->clock, stop_waiting, probe);
    probe->wire = hardware_wire_create(&probe->loop, probe->clock, radio->name, &radio->wiring);
    probe->waiting = true;
    probe->wire->ops->open(probe->wire, &events, probe);
    wait_at_most(probe, VERDICT_LIMIT);
    if (probe->lost.reason == REASON_OK)
        return probe;
    *why = probe->lost;
    probe_close(probe);
    return NULL;
}

void probe_close(struct probe *probe)
{
    sigset_t old_mask = probe->old_mask;

    probe->wire->ops->destroy(probe->wire);
    loop_clock_destroy(probe->clock);
    uv_run(&probe->loop, UV_RUN_DEFAULT);
    uv_loop_close(&probe->loop);
    free(probe);
    sigprocmask(SIG_SETMASK, &old_mask, NULL);
}
