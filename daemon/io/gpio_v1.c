/* gpio.h on libgpiod 1.6. The library's own objects serve as the handles. */
#include "daemon/io/gpio.h"

#include <gpiod.h>

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
    struct gpiod_chip *chip = gpiod_chip_open(path);

    if (!chip)
        return NULL;
    string_copy(info->name, sizeof info->name, gpiod_chip_name(chip));
    string_copy(info->label, sizeof info->label, gpiod_chip_label(chip));
    info->line_count = gpiod_chip_num_lines(chip);
    return (struct gpio_chip *)chip;
}

void gpio_chip_close(struct gpio_chip *chip)
{
    gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_offset_of(struct gpio_chip *chip, const char *line_name)
{
    struct gpiod_line *line = gpiod_chip_find_line((struct gpiod_chip *)chip, line_name);

    return line ? (int)gpiod_line_offset(line) : -1;
}

void gpio_chip_holder_of(struct gpio_chip *chip, unsigned offset, char holder[GPIO_NAME_SIZE])
{
    struct gpiod_line *line = gpiod_chip_get_line((struct gpiod_chip *)chip, offset);
    const char *consumer = line ? gpiod_line_consumer(line) : NULL;

    string_copy(holder, GPIO_NAME_SIZE, consumer ? consumer : "");
}

struct gpio_line *gpio_line_request(struct gpio_chip *chip, unsigned offset, enum gpio_use use,
                                    const char *holder)
{
    static const int request_types[] = {
        [GPIO_OUTPUT_LOW] = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
        [GPIO_OUTPUT_HIGH] = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
        [GPIO_INPUT] = GPIOD_LINE_REQUEST_DIRECTION_INPUT,
        [GPIO_INPUT_WITH_EDGES] = GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
    };
    const struct gpiod_line_request_config config = { .consumer = holder,
                                                      .request_type = request_types[use] };
    struct gpiod_line *line = gpiod_chip_get_line((struct gpiod_chip *)chip, offset);

    if (!line || gpiod_line_request(line, &config, use == GPIO_OUTPUT_HIGH) < 0)
        return NULL;
    return (struct gpio_line *)line;
}

void gpio_line_release(struct gpio_line *line)
{
    gpiod_line_release((struct gpiod_line *)line);
}

bool gpio_line_set(struct gpio_line *line, bool high)
{
    return gpiod_line_set_value((struct gpiod_line *)line, high) == 0;
}

int gpio_line_get(struct gpio_line *line)
{
    return gpiod_line_get_value((struct gpiod_line *)line);
}

int gpio_line_edge_fd(struct gpio_line *line)
{
    return gpiod_line_event_get_fd((struct gpiod_line *)line);
}
