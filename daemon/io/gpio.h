/* As much of libgpiod as shackd needs, the same for 1.6 (gpio_v1.c) and 2.x (gpio_v2.c).
 * Failure is NULL, false or -1, with errno set. */
#pragma once

#include "protocol/base.h"

#define GPIO_NAME_SIZE 32

struct gpio_chip;
struct gpio_line;

struct gpio_chip_info {
    char name[GPIO_NAME_SIZE]; /* "gpiochip0" */
    char label[GPIO_NAME_SIZE];
    unsigned line_count;
};

enum gpio_use { GPIO_OUTPUT_LOW, GPIO_OUTPUT_HIGH, GPIO_INPUT, GPIO_INPUT_WITH_EDGES };

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info);

/* Its lines are released first. */
void gpio_chip_close(struct gpio_chip *chip);

int gpio_chip_offset_of(struct gpio_chip *chip, const char *line_name);

/* The name that the line's holder gave itself, or an empty string. */
void gpio_chip_holder_of(struct gpio_chip *chip, unsigned offset, char holder[GPIO_NAME_SIZE]);

struct gpio_line *gpio_line_request(struct gpio_chip *chip, unsigned offset, enum gpio_use use,
                                    const char *holder);
void gpio_line_release(struct gpio_line *line);

/* One ioctl and no allocation, so a signal handler may call it. */
bool gpio_line_set(struct gpio_line *line, bool high);
int gpio_line_get(struct gpio_line *line);

/* Readable while edges are waiting. */
int gpio_line_edge_fd(struct gpio_line *line);
