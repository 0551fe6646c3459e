/* The radio's end of lines on a gpio-sim chip. Through sysfs, `value` shows what the computer
 * drives, and `pull` sets what it reads. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/sim_host.h"

struct gpio_sim;

/* The computer's outputs go to `host`. `radio` and `host` outlive the result. A chip that is
 * removed later is found again when it is back. */
struct gpio_sim *gpio_sim_create(struct clock *clock, const struct radio_config *radio,
                                 struct sim_host *host, struct outcome *outcome);

/* Leaves the radio's lines idle. */
void gpio_sim_destroy(struct gpio_sim *sim);

/* All the lines that the radio drives. */
void gpio_sim_drive(struct gpio_sim *sim, line_mask active);
