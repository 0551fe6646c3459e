/* A radio's GPIO lines. */
#pragma once

#include "daemon/io/device.h"

/* The lines that are wired to GPIO pins. */
line_mask gpio_bank_lines(const struct wiring *wiring);

struct device *gpio_bank_create(struct device_host *host);
