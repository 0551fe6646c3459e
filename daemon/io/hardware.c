#include "daemon/io/hardware.h"

#include <stdlib.h>

#include "daemon/io/failsafe.h"
#include "daemon/io/gpio_bank.h"
#include "daemon/io/hang_watch.h"
#include "daemon/io/serial.h"

#define RETRY_DELAY (250 * MILLISECONDS)

enum part_state { PART_CLOSED, PART_OPEN, PART_LOST };

struct part {
    struct device *device;
    enum part_state state;
    struct outcome why; /* it is not open */
    nanos retry_at;
};

struct hardware {
    struct wire wire;
    struct device_host host;
    struct failsafe failsafe;
    struct part parts[2];
    size_t part_count;
    struct device *serial;                        /* may be NULL */
    line_mask outputs;                            /* as last set */
    const struct last_words *volatile last_words; /* NULL unless it is armed */

    const struct wire_events *events;
    void *context;
    bool up;
    struct outcome announced; /* the cause last given to `down` */
    struct timer review;
};

static struct hardware *hardware_of(struct wire *wire)
{
    return CONTAINER_OF(wire, struct hardware, wire);
}

static bool set_lines(struct wire *wire, line_mask which, line_mask active)
{
    struct hardware *self = hardware_of(wire);
    bool reached = true;

    which &= self->host.wiring->wired & self->host.wiring->outputs;
    for (size_t i = 0; i < self->part_count; i++) {
        struct device *device = self->parts[i].device;

        if (!device->ops->set_lines(device, which, active))
            reached = false;
    }
    self->outputs = (self->outputs & ~which) | (reached ? active & which : 0);
    return reached;
}

static void idle_outputs(struct hardware *self)
{
    set_lines(&self->wire, KEYING_LINES, 0);
    set_lines(&self->wire, ~KEYING_LINES, 0);
}

static void force_idle(struct failsafe *failsafe, line_mask which)
{
    struct hardware *self = CONTAINER_OF(failsafe, struct hardware, failsafe);

    for (size_t i = 0; i < self->part_count; i++)
        self->parts[i].device->ops->force_idle(self->parts[i].device, which);
}

static void say_last_words(struct failsafe *failsafe)
{
    struct hardware *self = CONTAINER_OF(failsafe, struct hardware, failsafe);
    const struct last_words *words = self->last_words;

    if (words && self->serial)
        serial_say_last_words(self->serial, words);
}

static void arm(struct wire *wire, const struct last_words *words)
{
    struct hardware *self = hardware_of(wire);

    if (words && !self->last_words)
        hang_watch_hold();
    else if (!words && self->last_words)
        hang_watch_release();
    self->last_words = words;
}

static line_mask read_lines(struct wire *wire)
{
    struct hardware *self = hardware_of(wire);
    line_mask active = self->outputs;

    for (size_t i = 0; i < self->part_count; i++)
        active |= self->parts[i].device->ops->read_inputs(self->parts[i].device);
    return active;
}

static void set_serial(struct wire *wire, struct serial_format format)
{
    if (hardware_of(wire)->serial)
        serial_set_format(hardware_of(wire)->serial, format);
}

static void write_bytes(struct wire *wire, const uint8_t *bytes, size_t count)
{
    if (hardware_of(wire)->serial)
        serial_write(hardware_of(wire)->serial, bytes, count);
}

/* Presence */

/* The first part that is not open, or NULL. */
static const struct part *missing_part(const struct hardware *self)
{
    for (size_t i = 0; i < self->part_count; i++) {
        if (self->parts[i].state != PART_OPEN)
            return &self->parts[i];
    }
    return NULL;
}

static void try_open(struct part *part, nanos now)
{
    /* It may be lost again before the call returns. */
    if (part->device->ops->open(part->device, &part->why) && part->state == PART_CLOSED)
        part->state = PART_OPEN;
    part->retry_at = now + RETRY_DELAY;
}

/* Returns when the part next needs attention. */
static nanos tend(struct hardware *self, struct part *part)
{
    nanos now = clock_now(self->host.clock);

    if (part->state == PART_CLOSED && now >= part->retry_at)
        try_open(part, now);
    /* Closed at once: while it stays open, an adapter comes back under another name. */
    if (part->state == PART_LOST) {
        idle_outputs(self);
        part->device->ops->close(part->device);
        part->state = PART_CLOSED;
        part->retry_at = now + RETRY_DELAY;
    }
    return part->state == PART_OPEN ? NEVER : part->retry_at;
}

static void announce(struct hardware *self)
{
    const struct part *missing = missing_part(self);

    if (!missing && !self->up) {
        self->up = true;
        self->announced = outcome_ok;
        self->events->up(self->context);
    } else if (missing && !outcome_equal(&missing->why, &self->announced)) {
        self->up = false;
        self->announced = missing->why;
        self->events->down(self->context, self->announced.message);
    }
}

static void review(void *context)
{
    struct hardware *self = context;
    nanos next = NEVER;

    if (!self->up && self->outputs)
        idle_outputs(self);
    for (size_t i = 0; i < self->part_count; i++) {
        nanos due = tend(self, &self->parts[i]);

        next = due < next ? due : next;
    }
    /* It is running already if one part was lost while another was tended. */
    if (!timer_is_running(&self->review))
        timer_start_at(&self->review, next);
    announce(self);
}

/* The devices' events */

static void on_bytes(struct device_host *host, const uint8_t *bytes, size_t count)
{
    struct hardware *self = CONTAINER_OF(host, struct hardware, host);

    if (self->up)
        self->events->bytes(self->context, bytes, count);
}

static void on_inputs_changed(struct device_host *host)
{
    struct hardware *self = CONTAINER_OF(host, struct hardware, host);
    line_mask active = read_lines(&self->wire);

    if (self->up && !missing_part(self))
        self->events->lines(self->context, active);
}

static void on_lost(struct device_host *host, struct device *device, const struct outcome *why)
{
    struct hardware *self = CONTAINER_OF(host, struct hardware, host);

    for (size_t i = 0; i < self->part_count; i++) {
        struct part *part = &self->parts[i];

        if (part->device == device && part->state != PART_LOST) {
            part->state = PART_LOST;
            part->why = *why;
            timer_start(&self->review, 0);
        }
    }
}

static void open_wire(struct wire *wire, const struct wire_events *events, void *context)
{
    struct hardware *self = hardware_of(wire);

    self->events = events;
    self->context = context;
    timer_start(&self->review, 0);
}

static void destroy(struct wire *wire)
{
    struct hardware *self = hardware_of(wire);

    idle_outputs(self);
    arm(wire, NULL);
    failsafe_remove(&self->failsafe);
    timer_stop(&self->review);
    for (size_t i = 0; i < self->part_count; i++) {
        self->parts[i].device->ops->close(self->parts[i].device);
        free(self->parts[i].device);
    }
    free(self);
}

struct wire *hardware_wire_create(uv_loop_t *loop, struct clock *clock, const char *name,
                                  const struct wiring *wiring)
{
    static const struct wire_ops ops = { .open = open_wire,
                                         .write = write_bytes,
                                         .set_serial = set_serial,
                                         .set_lines = set_lines,
                                         .read_lines = read_lines,
                                         .arm = arm,
                                         .destroy = destroy };
    struct hardware *self = must_alloc(sizeof *self);

    self->wire.ops = &ops;
    self->host = (struct device_host){ .loop = loop,
                                       .clock = clock,
                                       .name = name,
                                       .wiring = wiring,
                                       .bytes = on_bytes,
                                       .inputs_changed = on_inputs_changed,
                                       .lost = on_lost };
    if (gpio_bank_lines(wiring))
        self->parts[self->part_count++].device = gpio_bank_create(&self->host);
    if (wiring->device[0]) {
        self->serial = serial_create(&self->host);
        self->parts[self->part_count++].device = self->serial;
    }
    timer_init(&self->review, clock, review, self);
    self->failsafe.idle = force_idle;
    self->failsafe.say_last_words = say_last_words;
    failsafe_add(&self->failsafe);
    return &self->wire;
}
