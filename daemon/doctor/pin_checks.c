/* What can be learnt of GPIO lines without taking them. */
#include <errno.h>
#include <glob.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/config/pins.h"
#include "daemon/doctor/examine.h"
#include "daemon/io/gpio_bank.h"
#include "daemon/io/gpio_find.h"
#include "protocol/number.h"

#define LAST_PULLED_UP 8
#define CONSOLE_TXD 14
#define SHACKD_HOLDER "shackd:"

bool pi_pin_starts_high(int number)
{
    return number <= LAST_PULLED_UP || number == CONSOLE_TXD;
}

int pi_pin_number(const char *name)
{
    return digits_value(name + (strncasecmp(name, "GPIO", 4) == 0 ? 4 : 0), 5);
}

static void check_level_at_boot(struct examination *exam, const struct pin *pin, int number)
{
    if (number < 0 || pi_pin_starts_high(number) == pin->active_low)
        return;
    finding_advise(findings_add(exam->findings, VERDICT_TROUBLE, exam->name, "keyed_at_boot",
                                "%s is on GPIO%d, which is %s while the Pi starts, and so keys "
                                "the radio",
                                pin->label, number, pin->active_low ? "low" : "high"),
                   "use GPIO17 or one of GPIO22 to GPIO27, active high, with 10 kΩ to ground");
}

/* Returns the line's offset, or -1. */
static int check_line(struct examination *exam, struct gpio_chip *chip,
                      const struct gpio_chip_info *info, const struct pin *pin)
{
    char holder[GPIO_NAME_SIZE];
    struct outcome why;
    unsigned offset;

    if (!gpio_find_line(chip, info, pin, &offset, &why)) {
        findings_add_explained(exam->findings, VERDICT_TROUBLE, exam->name, "pin", why.message);
        exam->unreachable = true;
        return -1;
    }
    gpio_chip_holder_of(chip, offset, holder);
    if (strncmp(holder, SHACKD_HOLDER, strlen(SHACKD_HOLDER)) == 0) {
        exam->served = true;
    } else if (holder[0]) {
        finding_advise(findings_add(exam->findings, VERDICT_TROUBLE, exam->name, "pin_busy",
                                    "line %s of %s is in use by %s", pin->gpio, info->label,
                                    holder),
                       "stop that, or move %s to another pin", pin->label);
        exam->unreachable = true;
    }
    return (int)offset;
}

static void report_no_chip(struct examination *exam, const struct outcome *why)
{
    glob_t paths = { 0 };

    /* A chip that may not be opened cannot tell its label, so it may be the one. */
    glob(strchr(exam->wiring->chip, '/') ? exam->wiring->chip : "/dev/gpiochip*", 0, NULL, &paths);
    size_t i = 0;
    while (i < paths.gl_pathc && (eaccess(paths.gl_pathv[i], R_OK | W_OK) == 0 || errno != EACCES))
        i++;
    if (i < paths.gl_pathc)
        examine_open_error(exam, paths.gl_pathv[i], "a GPIO chip", EACCES);
    else
        findings_add_explained(exam->findings, VERDICT_TROUBLE, exam->name, "chip", why->message);
    exam->unreachable = true;
    globfree(&paths);
}

static void report_persistence(struct examination *exam)
{
    finding_advise(
        findings_add(exam->findings, VERDICT_WARNING, exam->name, "outputs_persist",
                     "this kernel leaves a keyed pin keyed if shackd is killed outright"),
        "add dtparam=strict_gpiod to /boot/firmware/config.txt, and restart");
}

void examine_pins(struct examination *exam)
{
    const struct wiring *wiring = exam->wiring;
    line_mask lines = gpio_bank_lines(wiring);
    size_t count_before = exam->findings->count;
    struct gpio_chip_info info;
    struct outcome why;

    if (!lines)
        return;
    struct gpio_chip *chip = gpio_find_chip(wiring->chip, &info, &why);
    bool on_header = chip_is_pi_header(chip ? info.label : wiring->chip);

    if (!chip)
        report_no_chip(exam, &why);
    for (int line = 0; line < LINES_MAX; line++) {
        const struct pin *pin = &wiring->pins[line];

        if (!(lines & LINE_BIT(line)))
            continue;
        int number = chip ? check_line(exam, chip, &info, pin) : pi_pin_number(pin->gpio);
        if (on_header && (LINE_BIT(line) & KEYING_LINES))
            check_level_at_boot(exam, pin, number);
    }
    if (!chip)
        return;
    if (exam->findings->count == count_before)
        findings_add(exam->findings, VERDICT_OK, exam->name, exam->served ? "served" : "pin",
                     "its lines of %s are %s", info.label,
                     exam->served ? "in use by shackd" : "free");
    if ((lines & KEYING_LINES) && gpio_outputs_persist(&info))
        report_persistence(exam);
    gpio_chip_close(chip);
}
