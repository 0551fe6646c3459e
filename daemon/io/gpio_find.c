#include "daemon/io/gpio_find.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/open_error.h"
#include "protocol/number.h"

#define OFFSET_DIGITS_MAX 5

/* The chips behind a Raspberry Pi's header. Their numbers differ between models and kernels. */
static const struct header {
    const char *label;
    const char *persist_parameter;
} headers[] = {
    { "pinctrl-rp1", "/sys/module/pinctrl_rp1/parameters/persist_gpio_outputs" },
    { "pinctrl-bcm2711", "/sys/module/pinctrl_bcm2835/parameters/persist_gpio_outputs" },
    { "pinctrl-bcm2835", "/sys/module/pinctrl_bcm2835/parameters/persist_gpio_outputs" },
};

static const struct header *header_of(const struct gpio_chip_info *info)
{
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        if (strcmp(headers[i].label, info->label) == 0)
            return &headers[i];
    }
    return NULL;
}

static bool is_wanted(const struct gpio_chip_info *info, const char *wanted)
{
    if (wanted[0] == '\0')
        return header_of(info) != NULL;
    return strcmp(info->label, wanted) == 0 || strcmp(info->name, wanted) == 0;
}

static struct gpio_chip *open_chip(const char *path, struct gpio_chip_info *info,
                                   struct outcome *why)
{
    struct gpio_chip *chip = gpio_chip_open(path, info);

    if (!chip)
        explain_open_error(why, path, "a GPIO chip", errno);
    return chip;
}

static void explain_no_chip(const char *wanted, const struct text *others, struct outcome *why)
{
    const char *problem = wanted[0] ? "there is no GPIO chip " : "there is no Raspberry Pi header";

    if (others->length > 0)
        outcome_set(why, REASON_OFFLINE, "%s%s; set chip to one of: %s", problem, wanted,
                    others->data);
    else
        outcome_set(why, REASON_OFFLINE,
                    "%s%s, nor any other GPIO chip; connect it, or load its driver", problem,
                    wanted);
}

static struct gpio_chip *search(const glob_t *paths, const char *wanted,
                                struct gpio_chip_info *info, struct outcome *why)
{
    struct gpio_chip *chip = NULL;
    struct text others = { 0 };

    *why = outcome_ok;
    for (size_t i = 0; i < paths->gl_pathc && !chip; i++) {
        chip = open_chip(paths->gl_pathv[i], info, why);
        if (chip && !is_wanted(info, wanted)) {
            text_printf(&others, "%s%s", others.length > 0 ? ", " : "", info->label);
            gpio_chip_close(chip);
            chip = NULL;
        }
    }
    /* A chip that would not open may be the one, and then that is the better explanation. */
    if (!chip && why->reason == REASON_OK)
        explain_no_chip(wanted, &others, why);
    text_free(&others);
    return chip;
}

struct gpio_chip *gpio_find_chip(const char *wanted, struct gpio_chip_info *info,
                                 struct outcome *why)
{
    glob_t paths = { 0 };

    if (strchr(wanted, '/'))
        return open_chip(wanted, info, why);
    glob("/dev/gpiochip*", 0, NULL, &paths);
    struct gpio_chip *chip = search(&paths, wanted, info, why);
    globfree(&paths);
    return chip;
}

bool gpio_find_line(struct gpio_chip *chip, const struct gpio_chip_info *info,
                    const struct pin *pin, unsigned *offset, struct outcome *why)
{
    int found = digits_value(pin->gpio, OFFSET_DIGITS_MAX);

    if (found < 0)
        found = gpio_chip_offset_of(chip, pin->gpio);
    /* Some of the Pi's device trees name a line for its other use, such as SPI_MOSI. */
    if (found < 0 && header_of(info) && strncmp(pin->gpio, "GPIO", 4) == 0)
        found = digits_value(pin->gpio + 4, OFFSET_DIGITS_MAX);
    if (found < 0 || (unsigned)found >= info->line_count)
        return outcome_fail(why, REASON_OFFLINE,
                            "GPIO chip %s has no line %s; set %s to a name that gpioinfo lists, "
                            "or to an offset from 0 to %u",
                            info->label, pin->gpio, pin->label, info->line_count - 1);
    *offset = (unsigned)found;
    return true;
}

bool gpio_outputs_persist(const struct gpio_chip_info *info)
{
    const struct header *header = header_of(info);
    FILE *file = header ? fopen(header->persist_parameter, "re") : NULL;

    if (!file)
        return false;
    bool persist = fgetc(file) == 'Y';
    fclose(file);
    return persist;
}
