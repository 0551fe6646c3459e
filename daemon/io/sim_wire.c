#include "daemon/io/sim_wire.h"

#include <stdlib.h>

struct sim_wire {
    struct wire wire;
    const struct wiring *wiring;
    struct sim_host *host;
    const struct wire_events *events; /* NULL until opened */
    void *context;

    bool plugged;
    bool up;        /* the owner has been told so, and the plug has stayed in since */
    bool owes_down; /* even if the plug is back before the owner hears */
    struct timer news;

    int baud;
    line_mask outputs, inputs;
};

static struct sim_wire *sim_of(struct wire *wire)
{
    return CONTAINER_OF(wire, struct sim_wire, wire);
}

static void deliver_news(void *context)
{
    struct sim_wire *sim = context;

    if (sim->owes_down) {
        sim->owes_down = false;
        if (sim->plugged)
            timer_start(&sim->news, 0);
        sim->events->down(sim->context, "the simulated adapter is unplugged; plug it in");
    } else if (sim->plugged && !sim->up) {
        sim->up = true;
        sim->baud = sim->wiring->serial.baud;
        sim->events->up(sim->context);
    }
}

static void sim_open(struct wire *wire, const struct wire_events *events, void *context)
{
    struct sim_wire *sim = sim_of(wire);

    sim->events = events;
    sim->context = context;
    sim->owes_down = !sim->plugged;
    timer_start(&sim->news, 0);
}

static void sim_write(struct wire *wire, const uint8_t *bytes, size_t count)
{
    struct sim_wire *sim = sim_of(wire);

    if (sim->up)
        sim_host_send(sim->host, sim->baud, bytes, count);
}

static void sim_set_serial(struct wire *wire, struct serial_format format)
{
    sim_of(wire)->baud = format.baud;
}

static bool sim_set_lines(struct wire *wire, line_mask which, line_mask active)
{
    struct sim_wire *sim = sim_of(wire);

    which &= sim->wiring->wired & sim->wiring->outputs;
    if (!sim->plugged || sim->owes_down)
        return which == 0;
    sim->outputs = (sim->outputs & ~which) | (active & which);
    sim_host_set_lines(sim->host, sim->outputs);
    return true;
}

static line_mask sim_read_lines(struct wire *wire)
{
    struct sim_wire *sim = sim_of(wire);

    return sim->plugged ? sim->outputs | sim->inputs : 0;
}

static void sim_destroy(struct wire *wire)
{
    struct sim_wire *sim = sim_of(wire);

    timer_stop(&sim->news);
    sim_host_destroy(sim->host);
    free(sim);
}

static const struct wire_ops sim_wire_ops = {
    .open = sim_open,
    .write = sim_write,
    .set_serial = sim_set_serial,
    .set_lines = sim_set_lines,
    .read_lines = sim_read_lines,
    .destroy = sim_destroy,
};

static void on_radio_bytes(void *context, const uint8_t *bytes, size_t count)
{
    struct sim_wire *sim = context;

    if (sim->up)
        sim->events->bytes(sim->context, bytes, count);
}

static void on_radio_lines(void *context, line_mask active)
{
    struct sim_wire *sim = context;
    line_mask before = sim->inputs;

    sim->inputs = active & sim->wiring->wired & ~sim->wiring->outputs;
    if (sim->up && sim->inputs != before)
        sim->events->lines(sim->context, sim_read_lines(&sim->wire));
}

static const struct sim_peer peer = { .bytes = on_radio_bytes, .lines = on_radio_lines };

struct wire *sim_wire_create(struct clock *clock, const char *name, const struct wiring *wiring,
                             const struct model *model, const void *sim_settings)
{
    struct sim_wire *sim = must_alloc(sizeof *sim);

    sim->wire.ops = &sim_wire_ops;
    sim->wiring = wiring;
    sim->plugged = true;
    timer_init(&sim->news, clock, deliver_news, sim);
    sim->host = sim_host_create(clock, name, model, sim_settings, &peer, sim);
    return &sim->wire;
}

struct sim_host *sim_wire_host(struct wire *wire)
{
    return sim_of(wire)->host;
}

void sim_wire_plug(struct wire *wire, bool plugged)
{
    struct sim_wire *sim = sim_of(wire);

    if (plugged == sim->plugged)
        return;
    sim->plugged = plugged;
    sim->up = false;
    sim->outputs = 0;
    sim_host_set_lines(sim->host, 0);
    if (!sim->events)
        return;
    if (!plugged)
        sim->owes_down = true;
    timer_start(&sim->news, 0);
}
