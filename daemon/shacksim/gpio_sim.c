#include "daemon/shacksim/gpio_sim.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/gpio_bank.h"
#include "daemon/io/gpio_find.h"
#include "daemon/io/log.h"

#define POLL_PERIOD (500 * MICROSECONDS) /* `value` cannot wake the loop */
#define RETRY_PERIOD (100 * MILLISECONDS)

struct gpio_sim {
    const struct wiring *wiring;
    struct sim_host *host;
    line_mask watched, driven; /* the computer's outputs, and its inputs */
    line_mask strobes;         /* the lines that are not part of a bus */
    line_mask seen, active;    /* of the watched and of the driven */
    bool attached;
    int files[LINES_MAX]; /* `value` of a watched line, `pull` of a driven one, or -1 */
    struct timer poll;
};

static bool write_pull(int fd, const struct pin *pin, bool active)
{
    const char *pull = active != pin->active_low ? "pull-up" : "pull-down";

    return pwrite(fd, pull, strlen(pull), 0) > 0;
}

static int open_file(const struct gpio_chip_info *chip, unsigned offset, const char *name, int mode,
                     struct outcome *outcome)
{
    char path[128];

    string_format(path, sizeof path, "/sys/bus/gpio/devices/%s/sim_gpio%u/%s", chip->name, offset,
                  name);
    int fd = open(path, mode | O_CLOEXEC);
    if (fd < 0 && errno == ENOENT)
        outcome_set(outcome, REASON_OFFLINE,
                    "GPIO chip %s is not simulated; set chip to one made by the kernel's gpio-sim",
                    chip->label);
    else if (fd < 0)
        outcome_set(outcome, REASON_OFFLINE, "cannot open %s: %s; run shacksim as root", path,
                    strerror(errno));
    return fd;
}

static bool attach_line(struct gpio_sim *sim, struct gpio_chip *chip,
                        const struct gpio_chip_info *info, int line, struct outcome *outcome)
{
    const struct pin *pin = &sim->wiring->pins[line];
    unsigned offset;

    if (!gpio_find_line(chip, info, pin, &offset, outcome))
        return false;
    int fd = open_file(info, offset, "pull", O_WRONLY, outcome);
    if (fd < 0)
        return false;
    /* For an output, this is the resistor that keeps it idle while nobody drives it. */
    write_pull(fd, pin, sim->active & LINE_BIT(line));
    if (sim->watched & LINE_BIT(line)) {
        close(fd);
        fd = open_file(info, offset, "value", O_RDONLY, outcome);
    }
    sim->files[line] = fd;
    return fd >= 0;
}

static void detach(struct gpio_sim *sim)
{
    for (int line = 0; line < LINES_MAX; line++) {
        if (sim->files[line] >= 0)
            close(sim->files[line]);
        sim->files[line] = -1;
    }
    sim->attached = false;
}

static bool attach(struct gpio_sim *sim, struct outcome *outcome)
{
    struct gpio_chip_info info;
    struct gpio_chip *chip = gpio_find_chip(sim->wiring->chip, &info, outcome);

    if (!chip)
        return false;
    sim->attached = true;
    for (int line = 0; line < LINES_MAX && sim->attached; line++) {
        if (((sim->watched | sim->driven) & LINE_BIT(line)) &&
            !attach_line(sim, chip, &info, line, outcome))
            detach(sim);
    }
    gpio_chip_close(chip);
    return sim->attached;
}

static bool read_outputs(const struct gpio_sim *sim, line_mask *active)
{
    *active = 0;
    for (int line = 0; line < LINES_MAX; line++) {
        char level;

        if (!(sim->watched & LINE_BIT(line)))
            continue;
        if (pread(sim->files[line], &level, 1, 0) != 1)
            return false;
        if ((level == '1') != sim->wiring->pins[line].active_low)
            *active |= LINE_BIT(line);
    }
    return true;
}

/* The lines are read one by one, so a change counts only when two readings agree on it. */
static bool read_steady_outputs(const struct gpio_sim *sim, line_mask *active)
{
    line_mask before;

    *active = sim->seen;
    do {
        before = *active;
        if (!read_outputs(sim, active))
            return false;
    } while (*active != before);
    return true;
}

static void on_poll(void *context)
{
    struct gpio_sim *sim = context;
    struct outcome ignored;
    line_mask active = 0;

    if (!sim->attached && attach(sim, &ignored))
        log_info("the GPIO chip is back");
    if (sim->attached && !read_steady_outputs(sim, &active)) {
        log_warning("the GPIO chip has gone; waiting for it");
        detach(sim);
        active = 0;
    }
    if (active != sim->seen)
        sim_host_set_lines(sim->host, active);
    sim->seen = active;
    timer_start(&sim->poll, sim->attached ? POLL_PERIOD : RETRY_PERIOD);
}

static void write_pulls(const struct gpio_sim *sim, line_mask which)
{
    for (int line = 0; line < LINES_MAX && sim->attached; line++) {
        if (which & LINE_BIT(line))
            write_pull(sim->files[line], &sim->wiring->pins[line], sim->active & LINE_BIT(line));
    }
}

void gpio_sim_drive(struct gpio_sim *sim, line_mask active)
{
    line_mask changed = (sim->active ^ active) & sim->driven;

    sim->active = active & sim->driven;
    /* The data is whole for as long as a strobe is active. */
    write_pulls(sim, changed & sim->strobes & ~active);
    write_pulls(sim, changed & ~sim->strobes);
    write_pulls(sim, changed & sim->strobes & active);
}

static line_mask bus_lines(const struct model *model)
{
    line_mask lines = 0;

    for (const struct line_group *group = model->lines; group && group->key; group++) {
        if (group->lines & (group->lines - 1))
            lines |= group->lines;
    }
    return lines;
}

struct gpio_sim *gpio_sim_create(struct clock *clock, const struct radio_config *radio,
                                 struct sim_host *host, struct outcome *outcome)
{
    struct gpio_sim *sim = must_alloc(sizeof *sim);
    line_mask lines = gpio_bank_lines(&radio->wiring);

    sim->wiring = &radio->wiring;
    sim->host = host;
    sim->watched = lines & radio->wiring.outputs;
    sim->driven = lines & ~radio->wiring.outputs;
    sim->strobes = ~bus_lines(radio->model);
    for (int line = 0; line < LINES_MAX; line++)
        sim->files[line] = -1;
    if (!attach(sim, outcome)) {
        free(sim);
        return NULL;
    }
    timer_init(&sim->poll, clock, on_poll, sim);
    timer_start(&sim->poll, 0);
    return sim;
}

void gpio_sim_destroy(struct gpio_sim *sim)
{
    gpio_sim_drive(sim, 0);
    timer_stop(&sim->poll);
    detach(sim);
    free(sim);
}
