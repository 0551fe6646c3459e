/* Finds GPIO chips and lines by the names that a configuration gives them. */
#pragma once

#include "daemon/io/gpio.h"
#include "daemon/io/wire.h"

/* `wanted` is a label, a name or a path, or empty for the Raspberry Pi's header. */
struct gpio_chip *gpio_find_chip(const char *wanted, struct gpio_chip_info *info,
                                 struct outcome *why);

bool gpio_find_line(struct gpio_chip *chip, const struct gpio_chip_info *info,
                    const struct pin *pin, unsigned *offset, struct outcome *why);

/* Whether the kernel leaves this chip's outputs as they were when their owner is killed. */
bool gpio_outputs_persist(const struct gpio_chip_info *info);
