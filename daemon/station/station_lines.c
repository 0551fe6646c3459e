#include "daemon/station/station_lines.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"

#define DEBOUNCE (10 * MILLISECONDS)

struct station_lines {
    struct config *config;
    struct wire *wire;
    bool up, tripped, beat;
    struct timer heart, debounce;
    void (*changed)(void *context);
    void *context;
};

static void toggle(void *context)
{
    struct station_lines *lines = context;

    lines->beat = !lines->beat;
    lines->wire->ops->set_lines(lines->wire, LINE_WATCHDOG, lines->beat ? LINE_WATCHDOG : 0);
    timer_start(&lines->heart, lines->config->watchdog_interval);
}

static void sample(void *context)
{
    struct station_lines *lines = context;

    lines->tripped = lines->wire->ops->read_lines(lines->wire) & LINE_INHIBIT;
    lines->changed(lines->context);
}

static void on_up(void *context)
{
    struct station_lines *lines = context;

    lines->up = true;
    if (lines->config->wiring.wired & LINE_WATCHDOG)
        toggle(lines);
    sample(lines);
}

static void on_down(void *context, const char *why)
{
    struct station_lines *lines = context;

    log_warning("the lines of [daemon] are out of reach: %s", why);
    lines->up = false;
    timer_stop(&lines->heart);
    lines->changed(lines->context);
}

/* A trip may be only a pulse, so just its end is debounced. */
static void on_lines(void *context, line_mask active)
{
    struct station_lines *lines = context;

    timer_start(&lines->debounce, DEBOUNCE);
    if (active & LINE_INHIBIT) {
        lines->tripped = true;
        lines->changed(lines->context);
    }
}

struct station_lines *station_lines_create(struct clock *clock, struct config *config,
                                           struct wire *wire, void (*changed)(void *context),
                                           void *context)
{
    static const struct wire_events events = { .up = on_up, .down = on_down, .lines = on_lines };
    struct station_lines *lines = must_alloc(sizeof *lines);

    *lines = (struct station_lines){
        .config = config_hold(config), .wire = wire, .changed = changed, .context = context
    };
    timer_init(&lines->heart, clock, toggle, lines);
    timer_init(&lines->debounce, clock, sample, lines);
    wire->ops->open(wire, &events, lines);
    return lines;
}

void station_lines_destroy(struct station_lines *lines)
{
    timer_stop(&lines->heart);
    timer_stop(&lines->debounce);
    lines->wire->ops->destroy(lines->wire);
    config_destroy(lines->config);
    free(lines);
}

bool station_lines_suit(const struct station_lines *lines, const struct config *config)
{
    const struct wiring *old = &lines->config->wiring, *fresh = &config->wiring;
    bool same = old->wired == fresh->wired && strcmp(old->chip, fresh->chip) == 0 &&
                lines->config->watchdog_interval == config->watchdog_interval;

    for (size_t i = 0; i < LINES_MAX && same; i++)
        same = old->pins[i].active_low == fresh->pins[i].active_low &&
               strcmp(old->pins[i].gpio, fresh->pins[i].gpio) == 0;
    return same;
}

const char *station_lines_inhibit(const struct station_lines *lines)
{
    if (!(lines->config->wiring.wired & LINE_INHIBIT))
        return NULL;
    if (!lines->up)
        return "the station's inhibit input cannot be read";
    return lines->tripped ? "the station's inhibit input is active" : NULL;
}
