#include "tests/unit/config/fixture.h"

#include <strings.h>

#define PATH "/etc/shack/test.conf"

static const struct setting rows[] = {
    { "speed", SETTING_INT, offsetof(struct fake_settings, speed), "4800", .min = 1, .max = 9600 },
    { "spare", SETTING_INT, offsetof(struct fake_settings, spare), .min = 1, .max = 9 },
    { .key = "note", .kind = SETTING_TEXT, .offset = offsetof(struct fake_settings, note) },
    { 0 },
};

static const struct line_group bus_lines[] = {
    { .key = "data", .lines = MODEL_LINE(0) | MODEL_LINE(1), .output = true, .required = true },
    { .key = "strobe", .lines = MODEL_LINE(2), .output = true, .required = true },
    { .key = "ready", .lines = MODEL_LINE(3) },
    { 0 },
};

static void suit_driver(void *settings, const void *driver_settings)
{
    ((struct fake_settings *)settings)->speed =
        ((const struct fake_settings *)driver_settings)->speed;
}

static const struct simulator simulator = {
    .settings = { rows, sizeof(struct fake_settings) },
    .suit_driver = suit_driver,
    .common_lines = LINE_PTT | LINE_DCD,
};

static enum ptt_method by_cat(UNUSED const void *settings)
{
    return PTT_CAT;
}

static enum ptt_method by_gpio(UNUSED const void *settings)
{
    return PTT_GPIO;
}

static bool describe_serial(const struct driver_setup *setup, struct caps *caps,
                            struct serial_format *serial, const char **key, struct outcome *outcome)
{
    serial->baud = ((const struct fake_settings *)setup->settings)->speed;
    caps->tunes = (struct freq_range){ 500 * KHZ, 30 * MHZ };
    caps->transmits = (struct bands){ 1, { { 3600 * KHZ, 7500 * KHZ } } };
    caps->driver_keys = setup->ptt == PTT_CAT;
    *key = "speed";
    return serial->baud != 13 || outcome_fail(outcome, REASON_INVALID, "no radio runs at 13 baud");
}

static bool describe_bus(UNUSED const struct driver_setup *setup, struct caps *caps,
                         UNUSED struct serial_format *serial, UNUSED const char **key,
                         UNUSED struct outcome *outcome)
{
    caps->tunes = (struct freq_range){ 144 * MHZ, 148 * MHZ };
    caps->transmits = (struct bands){ 1, { caps->tunes } };
    return true;
}

static const struct model wired100 = { .name = "wired100",
                                       .settings = { rows, sizeof(struct fake_settings) },
                                       .natural_ptt = by_cat,
                                       .describe = describe_serial,
                                       .simulator = &simulator };
static const struct model bus200 = { .name = "bus200",
                                     .settings = { rows, sizeof(struct fake_settings) },
                                     .lines = bus_lines,
                                     .natural_ptt = by_gpio,
                                     .describe = describe_bus,
                                     .simulator = &simulator };

const struct model *const models[] = { &wired100, &bus200, NULL };

const struct model *model_find(const char *name)
{
    const struct model *const *model = models;

    while (*model && strcasecmp((*model)->name, name) != 0)
        model++;
    return *model;
}

static struct config *parse_bytes(const char *contents, size_t length)
{
    struct text error = { 0 };
    struct config *config = config_parse(PATH, contents, length, &error);

    assert_string_equal(text_string(&error), "");
    if (!config)
        fail();
    return config;
}

struct config *parse(const char *contents)
{
    return parse_bytes(contents, strlen(contents));
}

char *printed(const char *contents, size_t length)
{
    struct config *config = parse_bytes(contents, length);
    struct text out = { 0 };

    config_print(config, &out);
    config_destroy(config);
    return out.data;
}

void assert_mistake(const char *contents, int line, const char *cause)
{
    struct text error = { 0 };
    char place[64];

    if (config_parse(PATH, contents, strlen(contents), &error))
        fail_msg("accepted, where \"%s\" was due:\n%s", cause, contents);
    string_format(place, sizeof place, PATH ":%d: ", line);
    assert_contains(text_string(&error), cause);
    assert_contains(text_string(&error), place);
    text_free(&error);
}
