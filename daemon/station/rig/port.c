/* Between the driver and its wire. */
#include "daemon/io/log.h"
#include "daemon/station/rig/parts.h"
#include "daemon/station/trace.h"

#define DEBOUNCE (10 * MILLISECONDS)

struct rig *rig_of(struct port *port)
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
    rig_drive_lines(rig_of(port), which, active);
}

static line_mask driver_read_lines(struct port *port)
{
    struct rig *rig = rig_of(port);

    return rig_note_lines(rig, rig->wire->ops->read_lines(rig->wire));
}

static void driver_set_deadline(struct port *port, nanos when)
{
    timer_start_at(&rig_of(port)->deadline, when);
}

static void driver_log(struct port *port, enum log_level level, const char *message)
{
    log_at(level, "radio %s: %s", rig_of(port)->config->name, message);
}

const struct port_ops rig_port_ops = {
    .now = driver_now,
    .write = driver_write,
    .set_serial = driver_set_serial,
    .set_lines = driver_set_lines,
    .read_lines = driver_read_lines,
    .set_deadline = driver_set_deadline,
    .log = driver_log,
};

static void on_wire_up(void *context)
{
    struct rig *rig = context;

    rig->wire_up = true;
    rig_sample_inputs(rig);
    rig->driver->connected(rig->machine);
}

static void on_wire_down(void *context, const char *why)
{
    struct rig *rig = context;

    rig->wire_up = false;
    timer_stop(&rig->deadline);
    timer_stop(&rig->debounce);
    rig_go_offline(rig, why);
    if (rig->stage == JOB_WITH_DRIVER || rig->stage == JOB_AWAITING_SENSE)
        rig_end_job(rig, &rig->facts.absence);
    rig_drop_keys(rig);
    rig_take_inputs(rig, 0);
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
    rig_note_lines(rig, active);
    if ((active & COMMON_INPUTS) != rig->steady && !timer_is_running(&rig->debounce))
        timer_start(&rig->debounce, DEBOUNCE);
    /* A trip may be only a pulse, so just its end is debounced. */
    if (active & LINE_INHIBIT)
        rig_set_fact(rig, &rig->facts.inhibited, true);
    if (rig->driver->events.lines)
        rig->driver->events.lines(rig->machine, active);
}

void rig_pass_deadline(void *context)
{
    struct rig *rig = context;

    rig->driver->events.deadline(rig->machine);
}

const struct wire_events rig_wire_events = {
    .up = on_wire_up,
    .down = on_wire_down,
    .bytes = on_wire_bytes,
    .lines = on_wire_lines,
};
