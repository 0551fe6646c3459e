#include <string.h>
#include <strings.h>

#include "daemon/config/pins.h"
#include "daemon/doctor/examine.h"
#include "daemon/io/gpio_find.h"
#include "daemon/setup/devices.h"
#include "daemon/setup/questions.h"

#define SEPARATORS " ,!"
#define NO_PIN "none"
#define OFFSETS_TRIED 64

/* On the Pi's header. The first seven have no other use, and only they are proposed for keying.
 * All but the last three are low at boot, so those are proposed only for inputs. */
static const int header_pins[] = { 17, 27, 26, 25, 24, 23, 22, 12, 13, 16,
                                   19, 20, 21, 18, 9,  10, 11, 5,  6,  4 };
#define KEYING_PINS 7

static struct draft_radio *last_radio(const struct draft *draft)
{
    return &draft->radios[draft->radio_count - 1];
}

static const char *chip_of(const struct draft_radio *radio)
{
    return answers_get(&radio->answers, "chip");
}

bool ask_about_chip(struct draft *draft, bool may_simulate)
{
    struct answers *answers = &last_radio(draft)->answers;
    struct menu menu = { 0 };
    char answer[ANSWER_SIZE];

    devices_list_chips(&menu);
    const char *fallback = menu_has(&menu, PI_HEADER) ? PI_HEADER
                           : menu.count == 1          ? menu.items[0].value
                                                      : "";
    if (!menu_has(&menu, PI_HEADER))
        menu_add(&menu, PI_HEADER, "a Raspberry Pi's header, though none is to be seen here");
    if (may_simulate)
        menu_add(&menu, "simulate", "no radio: a simulator inside shackd");
    say("\nWhich GPIO chip is it wired to? You may also type a chip's label.");
    menu_show(&menu);
    if (!menu_ask(&menu, "Chip", fallback, true, answer))
        return false;
    if (may_simulate && strcmp(answer, "simulate") == 0)
        answers_set(answers, "simulate", "yes", "A simulator stands in for the radio.");
    else if (strcmp(answer, PI_HEADER) != 0)
        answers_set(answers, "chip", answer, "The GPIO chip's label, name or path.");
    return true;
}

/* Pins in use */

/* Takes the next pin's number from a key's value: -1 for a name without one. */
static bool next_pin(const char **at, int *number)
{
    char name[GPIO_NAME_SIZE];

    *at += strspn(*at, SEPARATORS);
    size_t length = strcspn(*at, SEPARATORS);

    string_format(name, sizeof name, "%.*s", (int)length, *at);
    *number = pi_pin_number(name);
    *at += length;
    return length > 0;
}

static bool names_pin(const char *value, int wanted)
{
    for (int number; next_pin(&value, &number);) {
        if (number == wanted)
            return true;
    }
    return false;
}

static const char *key_with_pin(const struct draft_radio *radio, const struct line_group *groups,
                                int number)
{
    for (const struct line_group *group = groups; group && group->key; group++) {
        if (names_pin(answers_get(&radio->answers, group->key), number))
            return group->key;
    }
    return NULL;
}

/* The key that has this pin of the last radio's chip already, or NULL. */
static const char *user_of(const struct draft *draft, int number)
{
    const char *key = NULL;

    for (size_t i = 0; i < draft->radio_count && !key && number >= 0; i++) {
        const struct draft_radio *radio = &draft->radios[i];

        if (strcmp(chip_of(radio), chip_of(last_radio(draft))) != 0)
            continue;
        key = key_with_pin(radio, common_lines, number);
        key = key ? key : key_with_pin(radio, radio->model->lines, number);
    }
    return key;
}

/* Of the pins in `value`, the first that is in use, or -1. */
static int first_used(const struct draft *draft, const char *value)
{
    for (int number; next_pin(&value, &number);) {
        if (user_of(draft, number) || (number >= 0 && names_pin(value, number)))
            return number;
    }
    return -1;
}

/* Proposals */

/* By another program or a kernel driver. A shackd that runs now will let go for the new file. */
static bool is_held(const char *chip_name, int number)
{
    char holder[GPIO_NAME_SIZE] = "";
    struct gpio_chip_info info;
    struct outcome why;
    struct gpio_chip *chip = gpio_find_chip(chip_name, &info, &why);

    if (!chip)
        return false;
    bool exists = (unsigned)number < info.line_count;
    if (exists)
        gpio_chip_holder_of(chip, (unsigned)number, holder);
    gpio_chip_close(chip);
    return !exists || (holder[0] && strncmp(holder, "shackd:", 7) != 0);
}

/* Leaves `out` empty if too few are free. */
static void propose(const struct draft *draft, const struct line_group *group, struct text *out)
{
    const char *chip = chip_of(last_radio(draft));
    bool on_header = chip_is_pi_header(chip);
    bool keys = group->lines & KEYING_LINES;
    int tries = !on_header ? OFFSETS_TRIED : keys ? KEYING_PINS : (int)COUNT_OF(header_pins);
    int wanted = __builtin_popcount(group->lines);

    if (on_header && group->usual && first_used(draft, group->usual) < 0) {
        text_add(out, group->usual);
        return;
    }
    for (int i = 0; i < tries && wanted > 0; i++) {
        /* Other lines leave the keying pins until last. */
        int number =
            !on_header ? i : header_pins[keys ? i : (i + KEYING_PINS) % (int)COUNT_OF(header_pins)];

        if (user_of(draft, number) || is_held(chip, number) ||
            (on_header && group->output && pi_pin_starts_high(number)))
            continue;
        text_printf(out, "%s%s%d", out->length > 0 ? " " : "", on_header ? "GPIO" : "", number);
        wanted--;
    }
    if (wanted > 0)
        text_clear(out);
}

/* Questions */

static bool keys_at_boot(const struct draft *draft, const struct line_group *group,
                         const char *value)
{
    bool active_low = value[0] == '!';
    int number;

    return (group->lines & KEYING_LINES) && chip_is_pi_header(chip_of(last_radio(draft))) &&
           next_pin(&value, &number) && number >= 0 && pi_pin_starts_high(number) != active_low;
}

static bool take_pins(struct draft *draft, const struct line_group *group, const char *value)
{
    struct answers *answers = &last_radio(draft)->answers;
    int used = first_used(draft, value);

    if (used >= 0) {
        const char *user = user_of(draft, used);

        say("Pin %d is taken by %s.", used, user ? user : group->key);
        return false;
    }
    answers_set(answers, group->key, value, group->help);
    if (draft_is_sound_so_far(draft))
        return true;
    answers_set(answers, group->key, "", NULL);
    return false;
}

static bool ask_about_group(struct draft *draft, const struct line_group *group, bool needed)
{
    char answer[ANSWER_SIZE], fallback[ANSWER_SIZE];
    struct text proposal = { 0 };

    propose(draft, group, &proposal);
    string_copy(fallback, sizeof fallback, needed ? text_string(&proposal) : NO_PIN);
    if (needed || proposal.length == 0)
        say("%s", group->help);
    else
        say("%s Free: %s", group->help, proposal.data);
    text_free(&proposal);
    while (ask_text(group->key, fallback, answer)) {
        bool is_none = answer[0] == '\0' || strcasecmp(answer, NO_PIN) == 0;
        bool safe = is_none || !keys_at_boot(draft, group, answer);

        if (is_none && !needed)
            return true;
        if (!safe) {
            say("That pin would key the radio while the Pi starts. GPIO17 and GPIO22 to GPIO27 "
                "are safe, with no \"!\".");
            if (!ask_yes_or_no("Use it all the same?", &safe))
                return false;
        }
        if (is_none)
            say("This radio needs %s.", group->key);
        else if (safe && take_pins(draft, group, answer))
            return true;
    }
    return false;
}

static bool ask_about_groups(struct draft *draft, const struct line_group *groups, bool required)
{
    for (const struct line_group *group = groups; group && group->key; group++) {
        if (group->required == required && group->lines != LINE_PTT &&
            !ask_about_group(draft, group, required))
            return false;
    }
    return true;
}

bool ask_about_pins(struct draft *draft, bool with_ptt_line)
{
    const struct draft_radio *radio = last_radio(draft);
    bool more = false;

    say("\nName the pins%s. Put ! before one that is low when its signal is active.",
        chip_is_pi_header(chip_of(radio)) ? " by GPIO number, not by place on the header" : "");
    if ((with_ptt_line && !ask_about_group(draft, common_lines, true)) ||
        !ask_about_groups(draft, radio->model->lines, true) ||
        !ask_yes_or_no("Are more lines wired, such as squelch or a Morse key?", &more))
        return false;
    return !more || (ask_about_groups(draft, radio->model->lines, false) &&
                     ask_about_groups(draft, common_lines, false));
}
