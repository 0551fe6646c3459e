#include "daemon/setup/setup.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/doctor/examine.h"
#include "daemon/doctor/places.h"
#include "daemon/io/failsafe.h"
#include "daemon/io/log.h"
#include "daemon/setup/devices.h"
#include "daemon/setup/next_steps.h"
#include "daemon/setup/questions.h"
#include "daemon/setup/saving.h"

#define EXIT_INTERRUPTED 130

struct setup {
    struct draft draft;
    char path[ANSWER_SIZE];
    enum leave leave;
    bool may_replace;
};

static void on_interrupt(int number UNUSED)
{
    static const char farewell[] = "\nStopped. Nothing was written.\n";
    ssize_t written UNUSED = write(STDERR_FILENO, farewell, sizeof farewell - 1);

    _exit(EXIT_INTERRUPTED);
}

static void show_devices(const char *kind, void (*list)(struct menu *menu))
{
    struct menu menu = { 0 };

    list(&menu);
    say("%s:%s", kind, menu.count == 0 ? " none" : "");
    for (size_t i = 0; i < menu.count; i++)
        say("    %s (%s)", menu.items[i].value, menu.items[i].note);
}

/* The file */

/* Sets *good, after saying why not. */
static bool check_place(struct setup *setup, bool *good)
{
    struct outcome why;

    *good = setup->may_replace = false;
    if (!devices_resolve_path(setup->path))
        return true;
    if (!saving_is_possible(setup->path, &why)) {
        say_refusal(why.message);
        return true;
    }
    if (access(setup->path, F_OK) == 0) {
        say("%s exists. The new file will have only what you answer now.", setup->path);
        if (!ask_yes_or_no("Replace it, and keep a copy?", &setup->may_replace))
            return false;
        *good = setup->may_replace;
        return true;
    }
    *good = true;
    return true;
}

/* `given` may be NULL. */
static bool ask_place(struct setup *setup, const char *given)
{
    char usual[PATH_MAX];
    bool good = false;

    place_to_write(usual);
    if (given && strlen(given) >= sizeof setup->path) {
        say("A path has at most %d bytes.", ANSWER_SIZE - 1);
    } else if (given && given[0]) {
        string_copy(setup->path, sizeof setup->path, given);
        if (!check_place(setup, &good))
            return false;
    }
    for (bool first = !given; !good; first = false) {
        if (!ask_text("The file to write", first ? usual : "", setup->path))
            return false;
        if (setup->path[0] == '\0')
            say("Type a path, such as my.conf, or press Ctrl-C to stop.");
        else if (!check_place(setup, &good))
            return false;
    }
    return true;
}

static bool write_file(struct setup *setup)
{
    struct text contents = { 0 };
    struct outcome why;
    char copy[PATH_MAX] = "";
    bool written = false;

    signal(SIGINT, SIG_IGN);
    draft_print(&setup->draft, &contents);
    if (!setup->may_replace && access(setup->path, F_OK) == 0)
        outcome_set(&why, REASON_STORAGE, "%s has appeared meanwhile", setup->path);
    else
        written = saving_write(setup->path, &contents, copy, &why);
    text_free(&contents);
    if (written) {
        say("\nWrote %s.%s%s", setup->path, copy[0] ? " The old file is now " : "", copy);
    } else {
        say("%s", "");
        say_refusal(why.message);
        signal(SIGINT, on_interrupt);
    }
    return written;
}

/* Radios */

static bool examine(struct setup *setup, const struct radio_config *radio)
{
    struct draft_radio *drafted = &setup->draft.radios[setup->draft.radio_count - 1];
    struct findings findings = { 0 };
    struct examination exam = { .name = radio->name,
                                .wiring = &radio->wiring,
                                .radio = radio,
                                .leave = setup->leave,
                                .findings = &findings };
    struct text report = { 0 };
    bool adopt = true;

    if (drafted->needs_shacksim || radio->sim_settings)
        return true;
    examine_radio(&exam);
    findings_print(&findings, &report);
    fprintf(stderr, "\n%s", text_string(&report));
    text_free(&report);
    findings_free(&findings);
    if (exam.remedy.count > 0 && !ask_yes_or_no("Make that change?", &adopt))
        return false;
    for (size_t i = 0; adopt && i < exam.remedy.count; i++)
        answers_set(&drafted->answers, exam.remedy.changes[i].key, exam.remedy.changes[i].value,
                    NULL);
    return true;
}

static bool ask_about_radios(struct setup *setup)
{
    struct draft *draft = &setup->draft;

    for (bool more = true; more;) {
        if (!ask_about_radio(draft))
            return false;
        struct config *config = draft_parse(draft);
        bool answered = !config || examine(setup, &config->radios[config->radio_count - 1]);

        more = config == NULL;
        config_destroy(config);
        if (more) {
            say("That radio is left out. You can enter it again.");
            draft_drop_last_radio(draft);
        }
        say("%s", "");
        if (!answered || (draft->radio_count > 0 && !ask_yes_or_no("Add another radio?", &more)))
            return false;
    }
    return true;
}

/* The station */

/* Asks until the whole draft is sound with the answer. */
static bool ask_key(struct draft *draft, struct answers *answers, const char *key,
                    const char *question)
{
    char answer[ANSWER_SIZE], fallback[ANSWER_SIZE];

    string_copy(fallback, sizeof fallback, answers_get(answers, key));
    while (ask_text(question, fallback, answer)) {
        answers_set(answers, key, answer, NULL);
        struct config *config = draft_parse(draft);
        bool sound = config != NULL;

        config_destroy(config);
        if (sound)
            return true;
    }
    return false;
}

static bool ask_about_tcp_ports(struct draft *draft)
{
    bool keep = true;

    say("\nPrograms on this computer will reach shackd on these TCP ports:");
    for (size_t i = 0; i < draft->radio_count; i++)
        say("    %s  radio %s, for WSJT-X and other Hamlib clients",
            answers_get(&draft->radios[i].answers, "rigctld_port"), draft->radios[i].name);
    say("    %s  shackctl and other JSON clients\n    %s  the web panel",
        answers_get(&draft->daemon, "json_port"), answers_get(&draft->daemon, "web_port"));
    if (!ask_yes_or_no("Keep them?", &keep))
        return false;
    for (size_t i = 0; !keep && i < draft->radio_count; i++) {
        char question[64];

        string_format(question, sizeof question, "Port of %s, or off", draft->radios[i].name);
        if (!ask_key(draft, &draft->radios[i].answers, "rigctld_port", question))
            return false;
    }
    return keep || (ask_key(draft, &draft->daemon, "json_port", "JSON port, or off") &&
                    ask_key(draft, &draft->daemon, "web_port", "Web port, or off"));
}

static bool ask_about_station(struct draft *draft)
{
    say("\nshackd transmits only in the amateur bands of your ITU region: 1 for Europe, Africa, "
        "the Middle East and northern Asia, 2 for the Americas, 3 for the rest of Asia and the "
        "Pacific.");
    return ask_key(draft, &draft->daemon, "region", "Region (1, 2, 3, all)") &&
           ask_about_tcp_ports(draft);
}

static void start_draft(struct setup *setup)
{
    struct answers *daemon = &setup->draft.daemon;

    setup->draft.path = setup->path;
    answers_set(daemon, "listen", "localhost", "Only programs on this computer may connect.");
    answers_set(daemon, "json_port", "4530", "The TCP port for shackctl and other JSON clients.");
    answers_set(daemon, "web_port", "8530", "The TCP port of the web panel.");
    answers_set(daemon, "region", "all", "Your ITU region sets the bands that may be keyed.");
}

static bool interview(struct setup *setup, const char *path)
{
    say("This writes shackd's configuration. Enter takes the answer in [brackets], and Ctrl-C "
        "stops without writing anything.\n");
    show_devices("Serial ports", devices_list_ports);
    show_devices("GPIO chips", devices_list_chips);
    say("%s", "");
    return ask_place(setup, path) && ask_about_radios(setup) && ask_about_station(&setup->draft);
}

int setup_run(const char *path, enum leave leave)
{
    struct setup setup = { .leave = leave };

    signal(SIGINT, on_interrupt);
    failsafe_install();
    log_set_level(LOG_ERROR);
    start_draft(&setup);

    struct config *config = interview(&setup, path) ? draft_parse(&setup.draft) : NULL;
    bool going = config != NULL;

    while (going && !write_file(&setup))
        going = ask_place(&setup, NULL);
    if (going)
        say_next_steps(&setup.draft, config);
    else
        say("The input ended before the last question. Nothing was written.");
    config_destroy(config);
    draft_free(&setup.draft);
    return going ? EXIT_SUCCESS : EXIT_FAILURE;
}
