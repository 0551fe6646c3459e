#include "daemon/config/config.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/access_section.h"
#include "daemon/config/daemon_section.h"
#include "daemon/config/listen.h"
#include "daemon/config/named_file.h"
#include "daemon/config/radio_section.h"
#include "protocol/suggest.h"

static const char demo[] = "[daemon]\n"
                           "state_dir = off\n"
                           "web_port = 8530\n"
                           "[radio hf]\n"
                           "model = ft757gx\n"
                           "cat = kenwood\n"
                           "simulate = yes\n"
                           "rigctld_port = 4532\n"
                           "[radio vhf]\n"
                           "model = ic255a\n"
                           "simulate = yes\n"
                           "sim_carrier = 145.335M\n"
                           "rigctld_port = 4534\n"
                           "[radio spy]\n"
                           "model = fs5000\n"
                           "simulate = yes\n"
                           "rigctld_port = 4536\n"
                           "[radio rb]\n"
                           "model = fe5680a\n"
                           "simulate = yes\n"
                           "rigctld_port = 4538\n";

static bool is_radio(const struct section *section)
{
    return strcmp(section->kind, "radio") == 0;
}

static bool is_access(const struct section *section)
{
    return strcmp(section->kind, "access") == 0;
}

static bool is_daemon(const struct section *section)
{
    return strcmp(section->kind, "daemon") == 0 && section->name[0] == '\0';
}

static void report_unknown_section(struct reading *reading, const struct section *section)
{
    static const char *const kinds[] = { "daemon", "radio", "access" };
    const char *meant = suggest(section->kind, kinds, COUNT_OF(kinds));
    const char *name = section->name;
    char advice[96] = "the sections are [daemon], [radio NAME] and [access NAME]";

    if (meant == kinds[0])
        string_copy(advice, sizeof advice, "did you mean [daemon]?");
    else if (meant == kinds[2])
        string_format(advice, sizeof advice, "did you mean [access %.40s]?", *name ? name : "NAME");
    else if (meant || section_find(section, "model"))
        string_format(advice, sizeof advice, "did you mean [radio %.40s]?",
                      *name   ? name
                      : meant ? "NAME"
                              : section->kind);
    reading_report(reading, section->line, "unknown section [%.40s%s%.40s]; %s", section->kind,
                   *name ? " " : "", name, advice);
}

/* [daemon] is read first wherever it stands, because the radios depend on its region. */
static bool read_daemon(struct reading *reading, const struct ini_file *file, struct config *config)
{
    static const struct section empty = { .line = 1 };
    const struct section *daemon = &empty;

    for (size_t i = 0; i < file->section_count; i++) {
        const struct section *section = &file->sections[i];

        if (is_daemon(section)) {
            daemon = section;
        } else if (!is_radio(section) && !is_access(section)) {
            report_unknown_section(reading, section);
            return false;
        }
    }
    return daemon_section_read(reading, daemon, config);
}

static bool read_radios(struct reading *reading, const struct ini_file *file, struct config *config)
{
    for (size_t i = 0; i < file->section_count; i++)
        config->radio_count += is_radio(&file->sections[i]);
    if (config->radio_count == 0)
        return mistake(reading, 1,
                       "there is no radio: add a section such as [radio hf], with its model");
    config->radios = must_alloc(config->radio_count * sizeof *config->radios);
    struct radio_config *radio = config->radios;

    for (size_t i = 0; i < file->section_count; i++) {
        const struct section *section = &file->sections[i];

        if (!is_radio(section))
            continue;
        radio->files_end = reading->files;
        if (!radio_section_read(reading, section, config, radio))
            return false;
        radio++->files = reading->files;
    }
    return true;
}

static bool read_access(struct reading *reading, const struct ini_file *file, struct config *config)
{
    int listen_line = 1;

    for (size_t i = 0; i < file->section_count; i++) {
        const struct section *section = &file->sections[i];

        if (is_daemon(section))
            listen_line = section_line_of(section, "listen");
        if (is_access(section) && !access_section_read(reading, section, config))
            return false;
    }
    return listen_check_rules(reading, listen_line, config);
}

static bool check_size(struct reading *reading, size_t length)
{
    return length <= CONFIG_FILE_SIZE_MAX ||
           mistake(reading, 1, "the file is larger than %d KiB: is it the right one?",
                   CONFIG_FILE_KIB_MAX);
}

struct config *config_parse(const char *path, const char *contents, size_t length,
                            struct text *error)
{
    struct reading reading = { .path = path, .error = error };
    struct config *config = must_alloc(sizeof *config);
    struct ini_file file = { 0 };
    bool good = check_size(&reading, length) && ini_file_read(&reading, contents, length, &file) &&
                read_daemon(&reading, &file, config) && read_radios(&reading, &file, config) &&
                read_access(&reading, &file, config);

    config->files = reading.files;
    ini_file_free(&file);
    reading_finish(&reading);
    if (good)
        return config;
    config_destroy(config);
    return NULL;
}

struct config *config_load(const char *path, struct text *error)
{
    struct text contents = { 0 };
    struct config *config = NULL;
    int failure = file_read_bounded(path, &contents);

    if (failure)
        text_printf(error, "%s: cannot read the configuration: %s", path, strerror(failure));
    else
        config = config_parse(path, text_string(&contents), contents.length, error);
    text_free(&contents);
    return config;
}

struct config *config_demo(void)
{
    struct text error = { 0 };
    struct config *config = config_parse("demo", demo, sizeof demo - 1, &error);

    assert(config);
    text_free(&error);
    return config;
}

void config_print(const struct config *config, struct text *out)
{
    daemon_section_print(config, out);
    for (size_t i = 0; i < config->radio_count; i++) {
        text_add_char(out, '\n');
        radio_section_print(&config->radios[i], out);
    }
    for (size_t i = 0; i < config->access.count; i++) {
        text_add_char(out, '\n');
        access_section_print(&config->access.rules[i], out);
    }
}

const struct radio_config *config_find_radio(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->radio_count; i++) {
        if (strcmp(config->radios[i].name, name) == 0)
            return &config->radios[i];
    }
    return NULL;
}

static struct text spell_out(const struct radio_config *radio)
{
    struct text text = { 0 };

    radio_section_print(radio, &text);
    named_files_print(radio->files, radio->files_end, &text);
    return text;
}

bool radio_config_equal(const struct radio_config *a, const struct radio_config *b)
{
    struct text texts[] = { spell_out(a), spell_out(b) };
    bool equal = a->caps.region == b->caps.region && strcmp(texts[0].data, texts[1].data) == 0;

    text_free(&texts[0]);
    text_free(&texts[1]);
    return equal;
}

struct config *config_hold(struct config *config)
{
    config->holders++;
    return config;
}

void config_destroy(struct config *config)
{
    if (!config || config->holders-- > 0)
        return;
    for (size_t i = 0; i < config->radio_count; i++) {
        free(config->radios[i].settings);
        free(config->radios[i].sim_settings);
    }
    named_files_free(config->files);
    free(config->access.rules);
    free(config->radios);
    free(config);
}
