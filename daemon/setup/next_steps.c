#include "daemon/setup/next_steps.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/doctor/doctor.h"
#include "daemon/setup/devices.h"

#define PLAIN_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./+:@"

/* As a shell must be given it. */
static void add_word(struct text *out, const char *word)
{
    bool plain = word[strspn(word, PLAIN_LETTERS)] == '\0';

    text_add(out, plain ? " " : " '");
    for (; *word; word++) {
        if (*word == '\'')
            text_add(out, "'\\'");
        text_add_char(out, *word);
    }
    text_add(out, plain ? "" : "'");
}

static bool is_on_path(const char *folder)
{
    char *path = must_strdup(getenv("PATH") ? getenv("PATH") : "");
    char real[PATH_MAX];
    bool found = false;

    for (char *rest = path, *entry; !found && (entry = strsep(&rest, ":"));)
        found = entry[0] == '/' && realpath(entry, real) && strcmp(real, folder) == 0;
    free(path);
    return found;
}

/* `built` is where a build folder has the program, seen from shackd's place there. */
static void add_program(struct text *out, const char *name, const char *built)
{
    char folder[PATH_MAX] = "", path[PATH_MAX], real[PATH_MAX];
    char *slash =
        readlink("/proc/self/exe", folder, sizeof folder - 1) > 0 ? strrchr(folder, '/') : NULL;

    if (slash)
        *slash = '\0';
    string_format(path, sizeof path, "%s/%s/%s", folder, built, name);
    if (access(path, X_OK) < 0)
        string_format(path, sizeof path, "%s/%s", folder, name);
    add_word(out, slash && !is_on_path(folder) && realpath(path, real) ? real : name);
}

/* `words` ends with NULL. */
static void say_command(const char *name, const char *built, const char *const *words)
{
    struct text line = { 0 };

    add_program(&line, name, built);
    for (; *words; words++)
        add_word(&line, *words);
    say("   %s", line.data);
    text_free(&line);
}

static bool has_service(void)
{
    static const char *const units[] = { "/lib/systemd/system/shackd.service",
                                         "/usr/local/lib/systemd/system/shackd.service",
                                         "/etc/systemd/system/shackd.service" };
    bool found = false;

    for (size_t i = 0; i < COUNT_OF(units); i++)
        found = found || access(units[i], F_OK) == 0;
    return found && access("/run/systemd/system", F_OK) == 0;
}

static void say_how_to_start(const struct draft *draft)
{
    bool uses_pty = false;

    for (size_t i = 0; i < draft->radio_count; i++) {
        const struct draft_radio *radio = &draft->radios[i];

        uses_pty = uses_pty || radio->needs_shacksim ||
                   devices_is_pty(answers_get(&radio->answers, "device"));
        if (!radio->needs_shacksim)
            continue;
        say("\nStart the simulated %s, in a terminal of its own:", radio->name);
        say_command("shacksim", "shacksim",
                    (const char *[]){ "-c", draft->path, "--radio", radio->name, NULL });
    }
    /* The service's user may not open another user's pseudo-terminal. */
    if (has_service() && !uses_pty && strcmp(draft->path, SYSTEM_CONFIG) == 0) {
        say("\nStart shackd, now and at every boot:\n    sudo systemctl enable shackd\n"
            "    sudo systemctl restart shackd");
        return;
    }
    say("\nStart shackd, and leave it running:");
    if (has_service())
        say("    sudo systemctl stop shackd");
    say_command("shackd", ".", (const char *[]){ "-c", draft->path, NULL });
    if (has_service() && !uses_pty)
        say("To have it start at boot instead, run \"sudo shackd --setup\".");
}

static void say_wsjtx_settings(const struct radio_config *radio)
{
    bool keys = radio->caps.ptt != PTT_NONE;

    if (radio->rigctld_port == 0 || radio->caps.is_generator)
        return;
    say("\nFor %s, open File > Settings > Radio in WSJT-X, and enter:\n"
        "    Rig              Hamlib NET rigctl\n"
        "    Network Server   localhost:%d\n"
        "    PTT Method       %s\n"
        "    Mode             %s\n"
        "    Split Operation  None",
        radio->name, radio->rigctld_port, keys ? "CAT" : "VOX",
        radio->caps.modes & MODE_BIT(MODE_USB) ? "USB" : "None");
    say("Test CAT then turns green.%s", keys ? " Try Test PTT into a dummy load." : "");
    if (radio->caps.keying_refusal)
        say("shackd will not key it yet: %s.", radio->caps.keying_refusal);
}

void say_next_steps(const struct draft *draft, const struct config *config)
{
    say_how_to_start(draft);
    for (size_t i = 0; i < config->radio_count; i++)
        say_wsjtx_settings(&config->radios[i]);
    say("\nIf something does not work:");
    say_command("shackctl", "../clients/shackctl",
                (const char *[]){ "doctor", "-c", draft->path, NULL });
}
