#include "daemon/config/pins.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " ,"

static const struct {
    const char *name;
    bool output;
} modem_pins[] = {
    [PIN_RTS] = { "rts", true },
    [PIN_DTR] = { "dtr", true },
    [PIN_CTS] = { "cts", false },
    [PIN_DSR] = { "dsr", false },
};

/* The number of the lowest line in `lines`. `lines &= lines - 1` moves on to the next. */
static int first_of(line_mask lines)
{
    return __builtin_ctz(lines);
}

struct pin *pin_of(struct wiring *wiring, line_mask line)
{
    return &wiring->pins[first_of(line)];
}

static const char *pin_name(const struct pin *pin)
{
    return pin->kind == PIN_GPIO ? pin->gpio : modem_pins[pin->kind].name;
}

static enum pin_kind kind_named(const char *name)
{
    for (enum pin_kind kind = PIN_RTS; kind <= PIN_DSR; kind++) {
        if (strcasecmp(name, modem_pins[kind].name) == 0)
            return kind;
    }
    return PIN_GPIO;
}

static bool is_number(const char *text)
{
    return *text != '\0' && text[strspn(text, "0123456789")] == '\0';
}

bool chip_is_pi_header(const char *chip)
{
    return chip[0] == '\0' || strncmp(chip, "pinctrl-bcm", 11) == 0 ||
           strcmp(chip, "pinctrl-rp1") == 0;
}

static bool is_header_name(const char *chip, const char *gpio)
{
    return chip_is_pi_header(chip) && strncasecmp(gpio, "GPIO", 4) == 0 && is_number(gpio + 4);
}

static void wire_group(const struct line_group *group, line_mask which, struct wiring *wiring)
{
    bool single = __builtin_popcount(group->lines) == 1;
    int index = 0;

    for (line_mask rest = group->lines; rest; rest &= rest - 1, index++) {
        struct pin *pin = pin_of(wiring, rest);

        if (single)
            string_copy(pin->label, sizeof pin->label, group->key);
        else
            string_format(pin->label, sizeof pin->label, "%s[%d]", group->key, index);
    }
    wiring->wired |= group->lines & which;
    wiring->outputs |= group->output ? group->lines & which : 0;
}

/* Reads "[!]NAME" and returns what follows, or NULL if there is no name that a pin could have. */
static const char *take_pin(const char *at, const char *chip, struct pin *pin)
{
    pin->active_low = *at == '!';
    at += pin->active_low;
    at += strspn(at, " ");
    size_t length = strcspn(at, SEPARATORS);

    if (length == 0 || length >= sizeof pin->gpio || strcspn(at, "!;#\"'=") < length || *at == '-')
        return NULL;
    string_format(pin->gpio, sizeof pin->gpio, "%.*s", (int)length, at);
    pin->kind = kind_named(pin->gpio);
    if (pin->kind != PIN_GPIO)
        pin->gpio[0] = '\0';
    if (is_header_name(chip, pin->gpio)) {
        for (char *letter = pin->gpio; *letter; letter++)
            *letter = (char)toupper((unsigned char)*letter);
    }
    return at + length + strspn(at + length, SEPARATORS);
}

static bool read_group(struct reading *reading, const struct entry *entry,
                       const struct line_group *group, struct wiring *wiring)
{
    int wanted = __builtin_popcount(group->lines);
    const char *at = entry->value;
    line_mask rest = group->lines;

    for (; rest && *at; rest &= rest - 1) {
        struct pin *pin = pin_of(wiring, rest);

        at = take_pin(at, wiring->chip, pin);
        if (!at)
            return mistake(reading, entry->line,
                           "%s: cannot read \"%.80s\": a pin is a name or an offset, as in GPIO17 "
                           "or 17, with ! before it if it is active low",
                           entry->key, entry->value);
        if (pin->kind != PIN_GPIO && modem_pins[pin->kind].output != group->output)
            return mistake(reading, entry->line, "%s is an %s, so it cannot be on %s: use %s",
                           entry->key, group->output ? "output" : "input", pin_name(pin),
                           group->output ? "rts, dtr or a GPIO pin" : "cts, dsr or a GPIO pin");
    }
    if (rest || *at)
        return mistake(reading, entry->line, "%s takes %d pin%s, not \"%.80s\"", entry->key, wanted,
                       wanted == 1 ? ", such as GPIO17" : "s, lowest bit first", entry->value);
    wire_group(group, group->lines, wiring);
    return true;
}

bool pins_read(struct reading *reading, const struct section *section,
               const struct line_group *groups, struct wiring *wiring)
{
    for (const struct line_group *group = groups; group && group->key; group++) {
        const struct entry *entry = section_find(section, group->key);

        if (entry && !read_group(reading, entry, group, wiring))
            return false;
    }
    return true;
}

void pins_wire(const struct line_group *groups, line_mask which, struct wiring *wiring)
{
    for (const struct line_group *group = groups; group && group->key; group++)
        wire_group(group, which, wiring);
}

/* On the Pi's header, GPIO17 and 17 are one pin. Elsewhere only the chip knows its lines' names. */
static void identify(const struct wiring *wiring, const struct pin *pin, struct text *identity)
{
    const char *chip = chip_is_pi_header(wiring->chip) ? "" : wiring->chip;
    const char *gpio = pin->gpio + (is_header_name(wiring->chip, pin->gpio) ? 4 : 0);

    if (pin->kind != PIN_GPIO) {
        text_printf(identity, "%s of %s", pin_name(pin), wiring->device);
        return;
    }
    chip += strncmp(chip, "/dev/", 5) == 0 ? 5 : 0;
    gpio += is_number(gpio) ? strspn(gpio, "0") : 0;
    text_printf(identity, "line %s of %s", gpio, chip);
}

static bool claim_pin(struct reading *reading, const struct section *section, int line,
                      const struct wiring *wiring, const struct pin *pin)
{
    struct text identity = { 0 };
    char name[64];
    char user[96];
    bool is_radios = section->name[0] != '\0';

    if (pin->kind != PIN_GPIO && !is_radios)
        return mistake(reading, line, "%s of [daemon] must be on a GPIO pin", pin->label);
    if (pin->kind != PIN_GPIO && wiring->device[0] == '\0')
        return mistake(reading, line,
                       "%s is a pin of a serial port: add the port, as in device = /dev/ttyUSB0",
                       pin_name(pin));
    identify(wiring, pin, &identity);
    string_format(name, sizeof name, "pin %s", pin_name(pin));
    string_format(user, sizeof user, "%s of %s%s", pin->label, is_radios ? "radio " : "[daemon]",
                  section->name);
    bool claimed = reading_claim(reading, (struct resource){ identity.data, name, user, line });

    text_free(&identity);
    return claimed;
}

bool pins_check(struct reading *reading, const struct section *section,
                const struct line_group *groups, const struct wiring *wiring)
{
    for (const struct line_group *group = groups; group && group->key; group++) {
        /* `ptt = rts` wires a line that has no key of its own. */
        const char *key = section_find(section, group->key) ? group->key : "ptt";

        if (group->required && !(wiring->wired & group->lines))
            return mistake(
                reading, section->line, "radio %s has no %s: name its pin%s, or set simulate = yes",
                section->name, group->key, __builtin_popcount(group->lines) == 1 ? "" : "s");
        for (line_mask rest = group->lines & wiring->wired; rest; rest &= rest - 1) {
            if (!claim_pin(reading, section, section_line_of(section, key), wiring,
                           &wiring->pins[first_of(rest)]))
                return false;
        }
    }
    return true;
}

void pins_print(const struct line_group *groups, const struct wiring *wiring, struct text *out)
{
    for (const struct line_group *group = groups; group && group->key; group++) {
        if (!(wiring->wired & group->lines))
            continue;
        text_printf(out, "%s =", group->key);
        for (line_mask rest = group->lines; rest; rest &= rest - 1) {
            const struct pin *pin = &wiring->pins[first_of(rest)];

            text_printf(out, " %s%s", pin->active_low ? "!" : "", pin_name(pin));
        }
        text_add_char(out, '\n');
    }
}
