#include "daemon/io/gpio_bank.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/gpio_find.h"
#include "daemon/io/log.h"

/* A chip that is removed wakes nobody. Only a failed call shows it. */
#define PRESENCE_PERIOD (500 * MILLISECONDS)
/* For an expander whose interrupt pin is not connected. */
#define INPUT_POLL_PERIOD (5 * MILLISECONDS)

struct gpio_bank {
    struct device device;
    const struct wiring *wiring;
    line_mask own;
    line_mask polled;      /* the inputs that cannot report edges */
    line_mask last_polled; /* which of them were active */
    struct gpio_chip *chip;
    struct gpio_chip_info info;
    struct gpio_line *lines[LINES_MAX]; /* those that are held */
    uv_poll_t *watches[LINES_MAX];
    struct timer check;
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
    return read_active(bank_of(device), ~bank_of(device)->wiring->outputs);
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
    else if (read(fd, edges, sizeof edges) < 0 && errno != EAGAIN)
        lose(bank, errno);
    else
        bank->device.host->inputs_changed(bank->device.host);
}

static void on_check(void *context)
{
    struct gpio_bank *bank = context;
    line_mask first_line = bank->own & (~bank->own + 1);
    line_mask before = bank->last_polled;

    timer_start(&bank->check, bank->polled ? INPUT_POLL_PERIOD : PRESENCE_PERIOD);
    bank->last_polled = read_active(bank, bank->polled ? bank->polled : first_line) & bank->polled;
    if (bank->last_polled != before)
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
    bank->polled = 0;
}

/* The lines that it gets stay held if a later one fails, so PTT is idle whatever else is wrong. */
static bool open_bank(struct device *device, struct outcome *why)
{
    struct gpio_bank *bank = bank_of(device);
    bool complete = true;

    if (!bank->chip)
        bank->chip = gpio_find_chip(bank->wiring->chip, &bank->info, why);
    if (!bank->chip)
        return false;
    for (int line = 0; line < LINES_MAX && complete; line++) {
        if ((bank->own & LINE_BIT(line)) && !bank->lines[line])
            complete = request_line(bank, line, why);
    }
    if (!held_lines(bank)) {
        close_bank(device);
        return false;
    }
    warn_of_persistence(bank);
    if (!timer_is_running(&bank->check))
        timer_start(&bank->check, 0);
    return complete;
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
    return &bank->device;
}
