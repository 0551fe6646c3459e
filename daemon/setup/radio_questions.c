#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "daemon/doctor/examine.h"
#include "daemon/setup/devices.h"
#include "daemon/setup/questions.h"

#define FIRST_RIGCTLD_PORT 4532
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

/* What a model makes of some settings. */
struct description {
    bool sound;
    struct caps caps;
    struct serial_format serial;
    const char *key; /* to blame */
    struct outcome why;
};

static struct description describe(const struct model *model, void *settings, enum ptt_method ptt)
{
    const struct driver_setup setup = { settings, ptt, ptt > PTT_CAT ? LINE_PTT : 0, false };
    struct description it = { .key = "" };

    it.sound = model->describe(&setup, &it.caps, &it.serial, &it.key, &it.why);
    return it;
}

/* Model and name */

static const struct model *ask_model(void)
{
    struct menu menu = { 0 };
    char answer[ANSWER_SIZE], title[96];

    for (const struct model *const *model = models; *model; model++) {
        void *settings = settings_create(&(*model)->settings);
        struct description it = describe(*model, settings, PTT_NONE);

        string_format(title, sizeof title, "%s %s", it.caps.maker ? it.caps.maker : "",
                      it.caps.title ? it.caps.title : "");
        menu_add(&menu, (*model)->name, title);
        free(settings);
    }
    say("\nWhich radio is it?");
    menu_show(&menu);
    while (menu_ask(&menu, "Model", "", true, answer)) {
        if (model_find(answer))
            return model_find(answer);
        menu_refuse(&menu, answer);
    }
    return NULL;
}

static bool is_name_taken(const struct draft *draft, const char *name)
{
    for (size_t i = 0; i < draft->radio_count; i++) {
        if (strcasecmp(draft->radios[i].name, name) == 0)
            return true;
    }
    return false;
}

static bool ask_name(const struct draft *draft, struct draft_radio *radio)
{
    char answer[ANSWER_SIZE], fallback[RADIO_NAME_SIZE];

    string_copy(fallback, sizeof fallback, radio->model->name);
    for (int number = 2; is_name_taken(draft, fallback); number++)
        string_format(fallback, sizeof fallback, "%s-%d", radio->model->name, number);
    while (ask_text("A short name for it, such as hf", fallback, answer)) {
        if (!isalnum((unsigned char)answer[0]) || answer[strspn(answer, NAME_LETTERS)] ||
            strlen(answer) >= sizeof radio->name) {
            say("A name is a letter or digit, then up to %zu letters, digits, - or _.",
                sizeof radio->name - 2);
        } else if (is_name_taken(draft, answer)) {
            say("Another radio has that name.");
        } else {
            string_copy(radio->name, sizeof radio->name, answer);
            return true;
        }
    }
    return false;
}

/* The serial port */

static const char *radio_on(const struct draft *draft, const char *path)
{
    struct stat port, other;

    for (size_t i = 0; i < draft->radio_count; i++) {
        const char *device = answers_get(&draft->radios[i].answers, "device");

        if (strcmp(device, path) == 0 ||
            (stat(path, &port) == 0 && stat(device, &other) == 0 && port.st_ino == other.st_ino &&
             port.st_dev == other.st_dev))
            return draft->radios[i].name;
    }
    return NULL;
}

/* Sets *good, after saying why not. */
static bool check_port(const struct draft *draft, char path[ANSWER_SIZE], bool *good)
{
    struct stat port;

    *good = false;
    if (!strchr(path, '/')) {
        say("Answer with a number from the list, or with a path such as /dev/ttyUSB0.");
        return true;
    }
    if (!devices_resolve_path(path))
        return true;
    if (radio_on(draft, path)) {
        say("Radio %s is on that port.", radio_on(draft, path));
    } else if (stat(path, &port) < 0) {
        say("%s is not there now. shackd will wait for it.", path);
        return ask_yes_or_no("Use it all the same?", good);
    } else if (!S_ISCHR(port.st_mode)) {
        say("%s is not a serial port.", path);
    } else {
        *good = true;
    }
    return true;
}

static bool ask_port(const struct draft *draft, struct draft_radio *radio)
{
    struct menu menu = { 0 };
    char answer[ANSWER_SIZE];

    devices_list_ports(&menu);
    if (radio->model->simulator) {
        menu_add(&menu, "shacksim", "no radio: a simulator behind a pseudo-terminal");
        menu_add(&menu, "simulate", "no radio: a simulator inside shackd");
    }
    say("\nWhich serial port is it on? You may also type a path.");
    menu_show(&menu);
    for (bool good = false; !good;) {
        if (!menu_ask(&menu, "Port", "", true, answer))
            return false;
        if (radio->model->simulator && strcmp(answer, "simulate") == 0) {
            answers_set(&radio->answers, "simulate", "yes", "A simulator stands in for the radio.");
            return true;
        }
        good = radio->needs_shacksim = radio->model->simulator && strcmp(answer, "shacksim") == 0;
        /* Beside the configuration, where this user can write and no other can. */
        if (good)
            string_format(answer, sizeof answer, "%.300s.%s" SHACKSIM_LINK_ENDING, draft->path,
                          radio->name);
        else if (!check_port(draft, answer, &good))
            return false;
    }
    answers_set(&radio->answers, "device", answer, "The serial port.");
    return true;
}

/* The model's own settings */

/* Leaves the setting as it was if the model refuses the value. */
static bool try_setting(const struct model *model, const struct setting *row, const char *value,
                        void *settings, struct outcome *why)
{
    void *copy = memcpy(must_alloc(model->settings.size), settings, model->settings.size);
    bool good = setting_parse(row, value, copy, why);

    if (good) {
        struct description it = describe(model, copy, PTT_NONE);

        *why = it.why;
        good = it.sound || !it.key || strcmp(it.key, row->key) != 0;
    }
    free(copy);
    return good;
}

static bool ask_setting(struct draft_radio *radio, const struct setting *row, void *settings)
{
    struct text question = { 0 };
    struct outcome why;
    char answer[ANSWER_SIZE];
    size_t choices = 0;
    bool answered;

    text_add(&question, row->key);
    for (const char *const *choice = row->choices; choice && *choice; choice++) {
        if (try_setting(radio->model, row, *choice, settings, &why))
            text_printf(&question, "%s%s", choices++ == 0 ? " (" : ", ", *choice);
    }
    if (choices == 1 && row->fallback &&
        try_setting(radio->model, row, row->fallback, settings, &why)) {
        text_free(&question);
        return true;
    }
    text_add(&question, choices > 0 ? ")" : "");
    say("\n%s: %s", row->key, row->help);
    while ((answered = ask_text(question.data, row->fallback ? row->fallback : "", answer)) &&
           !try_setting(radio->model, row, answer, settings, &why))
        say_refusal(why.message);
    if (answered && setting_parse(row, answer, settings, &why))
        answers_set(&radio->answers, row->key, answer, row->help);
    text_free(&question);
    return answered;
}

/* Those that the model's guide lists, and then any that it cannot do without. */
static bool ask_settings(struct draft_radio *radio, void *settings)
{
    const struct model *model = radio->model;
    const char *const *key = model->guide ? model->guide->questions : NULL;

    for (; key && *key; key++) {
        if (!ask_setting(radio, settings_find(&model->settings, *key), settings))
            return false;
    }
    for (;;) {
        struct description it = describe(model, settings, PTT_NONE);
        const struct setting *row =
            it.sound || !it.key ? NULL : settings_find(&model->settings, it.key);

        if (!row || answers_get(&radio->answers, row->key)[0])
            return true;
        if (!ask_setting(radio, row, settings))
            return false;
    }
}

/* Keying */

static void list_ptt_methods(const struct draft_radio *radio, void *settings, struct menu *menu)
{
    static const char *const notes[] = {
        [PTT_CAT] = "by a command to the radio",
        [PTT_RTS] = "by the port's RTS, which also pulses whenever the port is opened",
        [PTT_DTR] = "by the port's DTR, which pulses likewise",
        [PTT_GPIO] = "by a GPIO pin",
    };
    const char *device = answers_get(&radio->answers, "device");
    bool has_modem_lines = device[0] && !radio->needs_shacksim && !devices_is_pty(device);

    for (enum ptt_method ptt = PTT_CAT; ptt <= PTT_GPIO; ptt++) {
        struct description it = describe(radio->model, settings, ptt);
        bool possible = ptt == PTT_CAT    ? it.caps.driver_keys
                        : ptt == PTT_GPIO ? !radio->needs_shacksim
                                          : has_modem_lines;

        if (it.sound && possible)
            menu_add(menu, ptt_method_name(ptt), notes[ptt]);
    }
    menu_add(menu, "none", "shackd does not key it: use VOX or the microphone");
}

static bool ask_ptt(struct draft_radio *radio, void *settings)
{
    const char *natural = ptt_method_name(radio->model->natural_ptt(settings));
    struct menu menu = { 0 };
    char answer[ANSWER_SIZE] = "none";

    list_ptt_methods(radio, settings, &menu);
    if (menu.count > 1) {
        say("\nHow is the transmitter keyed?");
        menu_show(&menu);
        if (!menu_ask(&menu, "PTT", menu_has(&menu, natural) ? natural : "none", false, answer))
            return false;
    }
    answers_set(&radio->answers, "ptt", answer,
                "How shackd keys the transmitter: cat, rts, dtr, gpio or none.");
    return true;
}

static bool ask_wiring(struct draft *draft, struct draft_radio *radio, void *settings)
{
    bool has_lines = radio->model->lines != NULL;

    if (answers_get(&radio->answers, "simulate")[0])
        return true;
    if (!ask_ptt(radio, settings))
        return false;
    bool keyed_by_pin = strcmp(answers_get(&radio->answers, "ptt"), "gpio") == 0;

    if (keyed_by_pin && !has_lines && !ask_about_chip(draft, false))
        return false;
    return !(has_lines || keyed_by_pin) || ask_about_pins(draft, keyed_by_pin);
}

/* Any answer counts, since a radio's own server may be on this computer too. */
static bool is_an_answer(const struct draft *draft, const char *value)
{
    for (size_t i = 0; i < draft->radio_count; i++) {
        const struct answers *answers = &draft->radios[i].answers;

        for (size_t j = 0; j < answers->count; j++) {
            if (strcmp(answers->items[j].value, value) == 0)
                return true;
        }
    }
    return false;
}

static void propose_tcp_port(const struct draft *draft, struct draft_radio *radio)
{
    char port[12];
    int number = FIRST_RIGCTLD_PORT;

    do {
        string_format(port, sizeof port, "%d", number);
        number += 2;
    } while (is_an_answer(draft, port));
    answers_set(&radio->answers, "rigctld_port", port,
                "The TCP port for WSJT-X and other Hamlib clients.");
}

bool ask_about_radio(struct draft *draft)
{
    const struct model *model = ask_model();

    if (!model)
        return false;
    struct draft_radio *radio = draft_add_radio(draft, model);
    void *settings = settings_create(&model->settings);
    bool is_serial = describe(model, settings, PTT_NONE).serial.baud > 0;

    if (model->guide && model->guide->caution)
        say("Take care: %s", model->guide->caution);
    bool answered = ask_name(draft, radio) && (!is_serial || ask_port(draft, radio)) &&
                    (!model->lines || ask_about_chip(draft, model->simulator != NULL)) &&
                    ask_settings(radio, settings) && ask_wiring(draft, radio, settings);

    propose_tcp_port(draft, radio);
    free(settings);
    return answered;
}
