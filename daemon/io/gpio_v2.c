/* gpio.h on libgpiod 2.x. The library's own chip serves as the chip's handle. */
#include "daemon/io/gpio.h"

#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>

struct gpio_line {
    struct gpiod_line_request *request;
    unsigned offset;
};

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
    struct gpiod_chip *chip = gpiod_chip_open(path);

    if (!chip)
        return NULL;
    struct gpiod_chip_info *found = gpiod_chip_get_info(chip);
    if (!found) {
        int error = errno;

        gpiod_chip_close(chip);
        errno = error;
        return NULL;
    }
    string_copy(info->name, sizeof info->name, gpiod_chip_info_get_name(found));
    string_copy(info->label, sizeof info->label, gpiod_chip_info_get_label(found));
    info->line_count = (unsigned)gpiod_chip_info_get_num_lines(found);
    gpiod_chip_info_free(found);
    return (struct gpio_chip *)chip;
}

void gpio_chip_close(struct gpio_chip *chip)
{
    gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_offset_of(struct gpio_chip *chip, const char *line_name)
{
    return gpiod_chip_get_line_offset_from_name((struct gpiod_chip *)chip, line_name);
}

void gpio_chip_holder_of(struct gpio_chip *chip, unsigned offset, char holder[GPIO_NAME_SIZE])
{
    struct gpiod_line_info *info = gpiod_chip_get_line_info((struct gpiod_chip *)chip, offset);
    const char *consumer = info ? gpiod_line_info_get_consumer(info) : NULL;

    string_copy(holder, GPIO_NAME_SIZE, consumer ? consumer : "");
    gpiod_line_info_free(info);
}

static enum gpiod_line_value value_of(bool high)
{
    return high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static void choose_settings(struct gpiod_line_settings *settings, enum gpio_use use)
{
    bool output = use == GPIO_OUTPUT_LOW || use == GPIO_OUTPUT_HIGH;

    gpiod_line_settings_set_direction(settings, output ? GPIOD_LINE_DIRECTION_OUTPUT
                                                       : GPIOD_LINE_DIRECTION_INPUT);
    gpiod_line_settings_set_output_value(settings, value_of(use == GPIO_OUTPUT_HIGH));
    if (use == GPIO_INPUT_WITH_EDGES)
        gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
}

struct gpio_line *gpio_line_request(struct gpio_chip *chip, unsigned offset, enum gpio_use use,
                                    const char *holder)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *config = gpiod_request_config_new();
    struct gpiod_line_request *request = NULL;

    if (settings && lines && config) {
        choose_settings(settings, use);
        gpiod_request_config_set_consumer(config, holder);
        if (gpiod_line_config_add_line_settings(lines, &offset, 1, settings) == 0)
            request = gpiod_chip_request_lines((struct gpiod_chip *)chip, config, lines);
    }
    int error = errno;
    gpiod_request_config_free(config);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    errno = error;
    if (!request)
        return NULL;

    struct gpio_line *line = must_alloc(sizeof *line);
    *line = (struct gpio_line){ request, offset };
    return line;
}

void gpio_line_release(struct gpio_line *line)
{
    gpiod_line_request_release(line->request);
    free(line);
}

bool gpio_line_set(struct gpio_line *line, bool high)
{
    return gpiod_line_request_set_value(line->request, line->offset, value_of(high)) == 0;
}

int gpio_line_get(struct gpio_line *line)
{
    return gpiod_line_request_get_value(line->request, line->offset);
}

int gpio_line_edge_fd(struct gpio_line *line)
{
    return gpiod_line_request_get_fd(line->request);
}
