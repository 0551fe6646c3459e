#include "daemon/shacksim/cable.h"

#include <stdlib.h>

#include "daemon/io/gpio_bank.h"
#include "daemon/io/hardware.h"
#include "daemon/io/log.h"
#include "daemon/shacksim/gpio_sim.h"
#include "daemon/shacksim/probe.h"
#include "daemon/shacksim/pty.h"

enum cable_state { CABLE_CONNECTING, CABLE_READY, CABLE_FAILED };

struct cable {
    uv_loop_t *loop;
    struct clock *clock;
    const struct options *options;
    const struct cable_events *events;
    void *context;
    enum cable_state state;
    struct timer start;
    struct text where;
    struct sim_host *host;

    /* Those not in use are NULL. */
    struct gpio_sim *lines;
    struct pty *pty;
    struct wire *port;
    struct wiring port_wiring;
};

static void become_ready(struct cable *cable)
{
    cable->state = CABLE_READY;
    cable->events->ready(cable->context, text_string(&cable->where));
}

static void give_up(struct cable *cable, const char *why)
{
    cable->state = CABLE_FAILED;
    cable->events->failed(cable->context, why);
}

/* From the radio */

static void on_radio_bytes(void *context, const uint8_t *bytes, size_t count)
{
    struct cable *cable = context;

    if (cable->pty)
        pty_write(cable->pty, bytes, count);
    if (cable->port)
        cable->port->ops->write(cable->port, bytes, count);
}

static void on_radio_lines(void *context, line_mask active)
{
    struct cable *cable = context;

    if (cable->lines)
        gpio_sim_drive(cable->lines, active);
}

static void on_radio_changed(void *context)
{
    struct cable *cable = context;

    if (cable->state == CABLE_READY)
        cable->events->changed(cable->context);
}

/* From a real serial port */

static void on_port_up(void *context)
{
    struct cable *cable = context;

    if (cable->state == CABLE_CONNECTING)
        become_ready(cable);
    else
        log_info("%s is back", cable->port_wiring.device);
}

static void on_port_down(void *context, const char *why)
{
    struct cable *cable = context;

    if (cable->state == CABLE_CONNECTING)
        give_up(cable, why);
    else
        log_warning("%s", why);
}

static void on_port_bytes(void *context, const uint8_t *bytes, size_t count)
{
    struct cable *cable = context;

    sim_host_send(cable->host, 0, bytes, count);
}

/* Connecting */

static void add_place(struct cable *cable, const char *place)
{
    text_printf(&cable->where, "%s %s", cable->where.length > 0 ? " and" : "on", place);
}

static struct serial_format serial_format(const struct cable *cable)
{
    return probe_serial_format(cable->options->model->simulator, cable->options->settings);
}

static bool connect_lines(struct cable *cable, struct outcome *outcome)
{
    const struct radio_config *radio = cable->options->radio;

    if (!radio || !gpio_bank_lines(&radio->wiring))
        return true;
    cable->lines = gpio_sim_create(cable->clock, radio, cable->host, outcome);
    add_place(cable, radio->wiring.chip);
    return cable->lines != NULL;
}

static bool connect_pty(struct cable *cable, struct outcome *outcome)
{
    const struct options *options = cable->options;
    const char *link = options->link;

    if (!options->model->simulator->serial || options->device)
        return true;
    if (!link && options->radio && options->radio->wiring.device[0])
        link = options->radio->wiring.device;
    cable->pty = pty_create(cable->loop, cable->host, serial_format(cable).baud, link, outcome);
    if (cable->pty)
        add_place(cable, link ? link : pty_path(cable->pty));
    return cable->pty != NULL;
}

static void connect_port(struct cable *cable)
{
    /* No lines are wired, so there is no event for them. */
    static const struct wire_events events = { .up = on_port_up,
                                               .down = on_port_down,
                                               .bytes = on_port_bytes };
    struct wiring *wiring = &cable->port_wiring;

    string_copy(wiring->device, sizeof wiring->device, cable->options->device);
    wiring->serial = serial_format(cable);
    add_place(cable, wiring->device);
    cable->port =
        hardware_wire_create(cable->loop, cable->clock, cable->options->model->name, wiring);
    cable->port->ops->open(cable->port, &events, cable);
}

static void connect_all(void *context)
{
    struct cable *cable = context;
    struct outcome outcome;

    if (!connect_lines(cable, &outcome) || !connect_pty(cable, &outcome))
        give_up(cable, outcome.message);
    else if (cable->options->device)
        connect_port(cable);
    else
        become_ready(cable);
}

struct cable *cable_create(uv_loop_t *loop, struct clock *clock, const struct options *options,
                           const struct cable_events *events, void *context)
{
    static const struct sim_peer peer = { .bytes = on_radio_bytes,
                                          .lines = on_radio_lines,
                                          .changed = on_radio_changed };
    struct cable *cable = must_alloc(sizeof *cable);
    const char *name = options->radio ? options->radio->name : options->model->name;

    cable->loop = loop;
    cable->clock = clock;
    cable->options = options;
    cable->events = events;
    cable->context = context;
    /* Started first, so that the lines are there before the radio first drives them. */
    timer_init(&cable->start, clock, connect_all, cable);
    timer_start(&cable->start, 0);
    cable->host = sim_host_create(clock, name, options->model, options->settings, &peer, cable);
    return cable;
}

void cable_destroy(struct cable *cable)
{
    timer_stop(&cable->start);
    if (cable->lines)
        gpio_sim_destroy(cable->lines);
    if (cable->pty)
        pty_destroy(cable->pty);
    if (cable->port)
        cable->port->ops->destroy(cable->port);
    sim_host_destroy(cable->host);
    text_free(&cable->where);
    free(cable);
}

struct sim_host *cable_host(struct cable *cable)
{
    return cable->host;
}
