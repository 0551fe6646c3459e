#include "daemon/io/gpio_bank.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/gpio_find.h"
#include "daemon/io/log.h"

/* Nothing wakes the loop when a chip is removed, or an expander loses an edge or a write. */
#define CHECK_PERIOD (500 * MILLISECONDS)
#define RECHECK_DELAY (20 * MILLISECONDS)
/* For a chip that cannot report edges. */
#define INPUT_POLL_PERIOD (5 * MILLISECONDS)

/* Checks in a row that find a keying line active though it was idled. One may be a bad reading. */
#define SIGHTINGS_TO_REWRITE 2
#define SIGHTINGS_TO_GIVE_UP 5

struct gpio_bank {
    struct device device;
    const struct wiring *wiring;
    line_mask own;
    line_mask polled; /* the inputs that cannot report edges */
    line_mask seen;   /* the inputs that were active when last checked or polled */
    bool had_edge;    /* since the last check, so the host may have heard otherwise */
    line_mask pulsed; /* inputs that count as active while their edge is reported */
    line_mask raised; /* the outputs that were last set active */
    line_mask stuck;
    unsigned sightings;
    struct gpio_chip *chip;
    struct gpio_chip_info info;
    struct gpio_line *lines[LINES_MAX]; /* those that are held */
    uv_poll_t *watches[LINES_MAX];
    struct timer check, poll;
    bool warned_of_persistence;
};

static struct gpio_bank *bank_of(struct device *device)
{
    return CONTAINER_OF(device, struct gpio_bank, device);
}

static void lose(struct gpio_bank *bank, int error)
{
    struct outcome why;

    outcome_set(&why, REASON_OFFLINE, "lost GPIO chip %s: %s; check its power and its cable",
                bank->info.label, error == ENODEV ? "it was removed" : strerror(error));
    bank->device.host->lost(bank->device.host, &bank->device, &why);
}

/* Levels */

/* Tries them all, keying lines first. Returns 0 or an errno value. */
static int drive(const struct gpio_bank *bank, line_mask which, line_mask active)
{
    int error = 0;

    for (int line = 0; line < LINES_MAX; line++) {
        bool high = ((active & LINE_BIT(line)) != 0) != bank->wiring->pins[line].active_low;

        if ((which & LINE_BIT(line)) && bank->lines[line] &&
            !gpio_line_set(bank->lines[line], high))
            error = errno;
    }
    return error;
}

static line_mask held_lines(const struct gpio_bank *bank)
{
    line_mask held = 0;

    for (int line = 0; line < LINES_MAX; line++)
        held |= bank->lines[line] ? LINE_BIT(line) : 0;
    return held;
}

static bool set_lines(struct device *device, line_mask which, line_mask active)
{
    struct gpio_bank *bank = bank_of(device);

    which &= bank->own & bank->wiring->outputs;
    bank->raised = (bank->raised & ~which) | (active & which);
    if (which & active & bank->stuck)
        bank->sightings = 0;
    int error = drive(bank, which, active);
    if (error != 0)
        lose(bank, error);
    return error == 0 && !(which & ~held_lines(bank));
}

static void force_idle(struct device *device, line_mask which)
{
    drive(bank_of(device), which & bank_of(device)->wiring->outputs, 0);
}

static line_mask read_active(struct gpio_bank *bank, line_mask which)
{
    line_mask active = 0;

    for (int line = 0; line < LINES_MAX; line++) {
        if (!(which & LINE_BIT(line)) || !bank->lines[line])
            continue;
        int level = gpio_line_get(bank->lines[line]);
        if (level < 0) {
            lose(bank, errno);
            return 0;
        }
        if ((level != 0) != bank->wiring->pins[line].active_low)
            active |= LINE_BIT(line);
    }
    return active;
}

static line_mask read_inputs(struct device *device)
{
    struct gpio_bank *bank = bank_of(device);

    return read_active(bank, ~bank->wiring->outputs) | bank->pulsed;
}

/* Watching */

/* An edge on the inhibit line shows a trip, even one that was over before the loop could look. */
static void report_edge(struct gpio_bank *bank, const uv_poll_t *watch)
{
    struct device_host *host = bank->device.host;

    for (int line = 0; line < LINES_MAX; line++) {
        if (bank->watches[line] == watch)
            bank->pulsed = LINE_BIT(line) & LINE_INHIBIT;
    }
    if (bank->pulsed)
        host->inputs_changed(host);
    bank->pulsed = 0;
    bank->had_edge = true;
    host->inputs_changed(host);
}

/* The kernel drops edges in a burst, so an edge is only a reason to read the levels again. */
static void on_edge(uv_poll_t *watch, int status, int events UNUSED)
{
    struct gpio_bank *bank = watch->data;
    char edges[1024];
    int fd = -1;

    uv_fileno((uv_handle_t *)watch, &fd);
    if (status < 0)
        lose(bank, ENODEV);
    else if (read(fd, edges, sizeof edges) >= 0)
        report_edge(bank, watch);
    else if (errno != EAGAIN)
        lose(bank, errno);
}

/* Whether any of `which` has changed. */
static bool note_inputs(struct gpio_bank *bank, line_mask which, line_mask active)
{
    line_mask changed = (bank->seen ^ active) & which;

    bank->seen ^= changed;
    return changed != 0;
}

static void on_poll(void *context)
{
    struct gpio_bank *bank = context;

    timer_start(&bank->poll, INPUT_POLL_PERIOD);
    if (note_inputs(bank, bank->polled, read_active(bank, bank->polled)))
        bank->device.host->inputs_changed(bank->device.host);
}

static void explain_stuck(const struct gpio_bank *bank, struct outcome *why)
{
    const struct pin *pin = &bank->wiring->pins[__builtin_ctz(bank->stuck)];

    outcome_set(why, REASON_OFFLINE,
                "%s stays active on GPIO chip %s, so the radio may be transmitting; check the "
                "chip's power and bus, and line %s for a short",
                pin->label, bank->info.label, pin->gpio);
}

/* The kernel may not report a write that is lost on an expander's bus, and it skips a write of the
 * level that it believes a line to have. So the line is first set to the level that it does have.
 */
static void note_stuck_keys(struct gpio_bank *bank, line_mask stuck)
{
    struct outcome why;

    bank->stuck = stuck;
    bank->sightings = stuck ? bank->sightings + 1 : 0;
    if (!stuck)
        return;
    if (bank->sightings >= SIGHTINGS_TO_REWRITE) {
        drive(bank, stuck, stuck);
        drive(bank, stuck, 0);
    }
    if (bank->sightings == SIGHTINGS_TO_REWRITE)
        log_warning("radio %s: GPIO chip %s missed an unkey; sending it again",
                    bank->device.host->name, bank->info.label);
    if (bank->sightings < SIGHTINGS_TO_GIVE_UP)
        timer_start(&bank->check, RECHECK_DELAY);
    if (bank->sightings == SIGHTINGS_TO_GIVE_UP) {
        explain_stuck(bank, &why);
        bank->device.host->lost(bank->device.host, &bank->device, &why);
    }
}

static void on_check(void *context)
{
    struct gpio_bank *bank = context;
    line_mask held = held_lines(bank);
    line_mask inputs = held & ~bank->wiring->outputs;
    line_mask idle_keys = held & bank->wiring->outputs & KEYING_LINES & ~bank->raised;
    line_mask first_line = held & (~held + 1);
    line_mask active = read_active(bank, inputs | idle_keys | first_line);
    bool news = note_inputs(bank, inputs, active) || bank->had_edge;

    timer_start(&bank->check, CHECK_PERIOD);
    note_stuck_keys(bank, active & idle_keys);
    bank->had_edge = false;
    if (news)
        bank->device.host->inputs_changed(bank->device.host);
}

/* Opening and closing */

static void request_input(struct gpio_bank *bank, int line, unsigned offset, const char *holder)
{
    struct gpio_line *held = gpio_line_request(bank->chip, offset, GPIO_INPUT_WITH_EDGES, holder);

    if (held)
        bank->watches[line] =
            fd_watch_start(bank->device.host->loop, gpio_line_edge_fd(held), on_edge, bank);
    else
        held = gpio_line_request(bank->chip, offset, GPIO_INPUT, holder);
    if (held && !bank->watches[line])
        bank->polled |= LINE_BIT(line);
    bank->lines[line] = held;
}

static void explain_refusal(const struct gpio_bank *bank, const struct pin *pin, unsigned offset,
                            int error, struct outcome *why)
{
    char holder[GPIO_NAME_SIZE];

    gpio_chip_holder_of(bank->chip, offset, holder);
    if (error == EBUSY)
        outcome_set(why, REASON_OFFLINE,
                    "line %s of GPIO chip %s is in use by %s; stop that, or give %s another line",
                    pin->gpio, bank->info.label, holder[0] ? holder : "the kernel", pin->label);
    else
        outcome_set(why, REASON_OFFLINE,
                    "cannot use line %s of GPIO chip %s: %s; give %s another line", pin->gpio,
                    bank->info.label, strerror(error), pin->label);
}

static bool request_line(struct gpio_bank *bank, int line, struct outcome *why)
{
    const struct pin *pin = &bank->wiring->pins[line];
    char holder[GPIO_NAME_SIZE];
    unsigned offset;

    if (!gpio_find_line(bank->chip, &bank->info, pin, &offset, why))
        return false;
    string_format(holder, sizeof holder, "shackd:%s:%s", bank->device.host->name, pin->label);
    if (bank->wiring->outputs & LINE_BIT(line))
        bank->lines[line] = gpio_line_request(
            bank->chip, offset, pin->active_low ? GPIO_OUTPUT_HIGH : GPIO_OUTPUT_LOW, holder);
    else
        request_input(bank, line, offset, holder);
    if (!bank->lines[line])
        explain_refusal(bank, pin, offset, errno, why);
    return bank->lines[line] != NULL;
}

static void warn_of_persistence(struct gpio_bank *bank)
{
    if (bank->warned_of_persistence || !(bank->own & KEYING_LINES) ||
        !gpio_outputs_persist(&bank->info))
        return;
    bank->warned_of_persistence = true;
    log_warning("radio %s: this kernel keeps a GPIO output's level when its owner is killed, which "
                "could leave the radio keyed; add dtparam=strict_gpiod to config.txt",
                bank->device.host->name);
}

static void close_bank(struct device *device)
{
    struct gpio_bank *bank = bank_of(device);

    timer_stop(&bank->check);
    timer_stop(&bank->poll);
    for (int line = 0; line < LINES_MAX; line++) {
        struct gpio_line *held = bank->lines[line];

        fd_watch_end(bank->watches[line]);
        bank->watches[line] = NULL;
        bank->lines[line] = NULL;
        if (held)
            gpio_line_release(held);
    }
    if (bank->chip)
        gpio_chip_close(bank->chip);
    bank->chip = NULL;
    bank->polled = bank->raised = 0;
}

/* Each keying line is asked for, and stays held, whatever else fails. So it is idle. */
static bool request_lines(struct gpio_bank *bank, struct outcome *why)
{
    struct outcome later;
    bool complete = true;

    for (int line = 0; line < LINES_MAX; line++) {
        line_mask wanted = bank->own & (complete ? ~(line_mask)0 : KEYING_LINES);

        if ((wanted & LINE_BIT(line)) && !bank->lines[line] &&
            !request_line(bank, line, complete ? why : &later))
            complete = false;
    }
    return complete;
}

static bool open_bank(struct device *device, struct outcome *why)
{
    struct gpio_bank *bank = bank_of(device);

    if (!bank->chip)
        bank->chip = gpio_find_chip(bank->wiring->chip, &bank->info, why);
    if (!bank->chip)
        return false;
    bool complete = request_lines(bank, why);

    if (!held_lines(bank)) {
        close_bank(device);
        return false;
    }
    warn_of_persistence(bank);
    if (!timer_is_running(&bank->check))
        timer_start(&bank->check, 0);
    if (bank->polled)
        timer_start(&bank->poll, 0);
    if (bank->sightings < SIGHTINGS_TO_GIVE_UP)
        return complete;
    explain_stuck(bank, why);
    return false;
}

line_mask gpio_bank_lines(const struct wiring *wiring)
{
    line_mask lines = 0;

    for (int line = 0; line < LINES_MAX; line++) {
        if (wiring->pins[line].kind == PIN_GPIO)
            lines |= wiring->wired & LINE_BIT(line);
    }
    return lines;
}

struct device *gpio_bank_create(struct device_host *host)
{
    static const struct device_ops ops = { .open = open_bank,
                                           .close = close_bank,
                                           .set_lines = set_lines,
                                           .force_idle = force_idle,
                                           .read_inputs = read_inputs };
    struct gpio_bank *bank = must_alloc(sizeof *bank);

    bank->device = (struct device){ &ops, host };
    bank->wiring = host->wiring;
    bank->own = gpio_bank_lines(host->wiring);
    timer_init(&bank->check, host->clock, on_check, bank);
    timer_init(&bank->poll, host->clock, on_poll, bank);
    return &bank->device;
}
