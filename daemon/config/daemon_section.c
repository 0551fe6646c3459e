#include "daemon/config/daemon_section.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/config/keys.h"
#include "daemon/config/listen.h"
#include "daemon/config/pins.h"
#include "daemon/config/radio_section.h"

static const char *const regions[] = { "all", "1", "2", "3", NULL };
static const char *const log_levels[] = {
    [LOG_ERROR] = "error", [LOG_WARNING] = "warning", [LOG_INFO] = "info",
    [LOG_DEBUG] = "debug", [LOG_TRACE] = "trace",     NULL,
};

#define FIELD(name) .key = #name, .offset = offsetof(struct config, name)

static const struct setting rows[] = {
    { FIELD(json_port), .kind = SETTING_TCP_PORT, .fallback = "4530",
      .help = "The port for JSON clients such as shackctl." },
    { FIELD(web_port), .kind = SETTING_TCP_PORT, .fallback = "off",
      .help = "The port of the web panel and its WebSocket." },
    { FIELD(region), .kind = SETTING_CHOICE, .choices = regions, .fallback = "all",
      .help = "The ITU region, which sets the default tx_bands." },
    { FIELD(log_level), .kind = SETTING_CHOICE, .choices = log_levels, .fallback = "info",
      .help = "The least important messages that are logged." },
    { FIELD(max_clients), .kind = SETTING_INT, .min = 1, .max = 65536, .fallback = "1024",
      .help = "How many connections may be open at once." },
    { .key = "chip",
      .offset = offsetof(struct config, wiring.chip),
      .kind = SETTING_TEXT,
      .help = "The GPIO chip of the station's own lines." },
    { FIELD(watchdog_interval), .kind = SETTING_DURATION, .unit = MILLISECONDS,
      .min = 10 * MILLISECONDS, .max = 60 * SECONDS, .fallback = "500",
      .help = "The time between two changes of watchdog_line." },
    { FIELD(hang_timeout), .kind = SETTING_DURATION, .unit = SECONDS, .min = 1 * SECONDS,
      .max = 3600 * SECONDS, .fallback = "10",
      .help = "How long shackd may hang, with a radio on the air, before it unkeys and aborts." },
    { 0 },
};
static const struct settings table = { rows, sizeof(struct config) };

static const struct line_group lines[] = {
    { .key = "inhibit", .lines = LINE_INHIBIT, .help = "Active while no radio may transmit." },
    { .key = "watchdog_line",
      .lines = LINE_WATCHDOG,
      .output = true,
      .help = "Toggles while shackd is alive." },
    { 0 },
};

static struct key_list list_keys(void)
{
    struct key_list list = { 0 };

    key_list_add(&list, "", "listen");
    key_list_add(&list, "", "state_dir");
    key_list_add_settings(&list, "", &table);
    key_list_add_settings(&list, "", &web_keys.settings);
    key_list_add_lines(&list, lines);
    return list;
}

bool daemon_section_has_key(const char *key)
{
    struct key_list list = list_keys();
    bool found = key_list_has(&list, key);

    key_list_free(&list);
    return found;
}

static bool check_keys(struct reading *reading, const struct section *section)
{
    struct key_list list = list_keys();
    const struct entry *stranger = key_list_first_stranger(&list, section);

    if (stranger && radio_section_has_key(stranger->key))
        reading_report(reading, stranger->line,
                       "%s is a radio's key: move it under that radio's [radio NAME]",
                       stranger->key);
    else if (stranger)
        key_list_report(&list, reading, stranger, "[daemon]");
    key_list_free(&list);
    return !stranger;
}

static const char *folder_from_environment(const char *variable)
{
    const char *folder = getenv(variable);

    return folder && folder[0] == '/' ? folder : NULL;
}

/* Stays empty for a user who has no home. */
static void default_state_dir(char *folder, size_t size)
{
    const char *from_systemd = folder_from_environment("STATE_DIRECTORY");
    const char *state_home = folder_from_environment("XDG_STATE_HOME");
    const char *home = folder_from_environment("HOME");

    if (from_systemd)
        string_format(folder, size, "%.*s", (int)strcspn(from_systemd, ":"), from_systemd);
    else if (geteuid() == 0)
        string_copy(folder, size, "/var/lib/shackd");
    else if (state_home)
        string_format(folder, size, "%s/shackd", state_home);
    else if (home)
        string_format(folder, size, "%s/.local/state/shackd", home);
}

static bool read_state_dir(struct reading *reading, const struct entry *entry,
                           struct config *config)
{
    if (!entry) {
        default_state_dir(config->state_dir, sizeof config->state_dir);
        return true;
    }
    if (strcasecmp(entry->value, "off") == 0 || strcasecmp(entry->value, "none") == 0 ||
        strcasecmp(entry->value, "no") == 0 || strcasecmp(entry->value, "false") == 0)
        return true;
    if (entry->value[0] == '\0' || strlen(entry->value) >= sizeof config->state_dir)
        return mistake(reading, entry->line,
                       "state_dir takes a folder's path of at most %zu bytes, or off",
                       sizeof config->state_dir - 1);
    string_copy(config->state_dir, sizeof config->state_dir, entry->value);
    return reading_resolve_path(reading, entry->line, config->state_dir, sizeof config->state_dir);
}

static bool read_web(struct reading *reading, const struct section *section, struct web_config *web)
{
    struct outcome outcome;
    const char *key = NULL;

    settings_apply_defaults(&web_keys.settings, web);
    return keys_read(reading, section, "", &web_keys.settings, web) &&
           (!web_keys.check || web_keys.check(web, NULL, &key, &outcome) ||
            mistake(reading, section_line_of(section, key), "%s", outcome.message));
}

bool daemon_section_read(struct reading *reading, const struct section *section,
                         struct config *config)
{
    settings_apply_defaults(&table, config);
    return check_keys(reading, section) && keys_read(reading, section, "", &table, config) &&
           read_web(reading, section, &config->web) &&
           pins_read(reading, section, lines, &config->wiring) &&
           pins_check(reading, section, lines, &config->wiring) &&
           listen_read(reading, section_find(section, "listen"), config) &&
           read_state_dir(reading, section_find(section, "state_dir"), config) &&
           reading_claim_port(reading, config->json_port, "json_port",
                              section_line_of(section, "json_port")) &&
           reading_claim_port(reading, config->web_port, "web_port",
                              section_line_of(section, "web_port"));
}

void daemon_section_print(const struct config *config, struct text *out)
{
    text_add(out, "[daemon]\nlisten =");
    for (size_t i = 0; i < config->listen_count; i++)
        text_printf(out, " %s", config->listen[i]);
    text_add_char(out, '\n');
    ini_write_entry("state_dir", config->state_dir[0] ? config->state_dir : "off", out);
    keys_print("", &table, config, out);
    pins_print(lines, &config->wiring, out);
    keys_print("", &web_keys.settings, &config->web, out);
}
