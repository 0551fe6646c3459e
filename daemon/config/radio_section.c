#include "daemon/config/radio_section.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/daemon_section.h"
#include "daemon/config/keys.h"
#include "daemon/config/radio_wiring.h"
#include "protocol/suggest.h"

#define SIM_PREFIX "sim_"
#define HAMLIB_PORT 4532

static const char *const disconnect_names[] = {
    [DISCONNECT_AUTO] = "auto", [DISCONNECT_UNKEY] = "unkey", [DISCONNECT_HOLD] = "hold", NULL
};

#define FIELD(name) .key = #name, .offset = offsetof(struct radio_config, name)

static const struct setting common_rows[] = {
    { FIELD(rigctld_port), .kind = SETTING_TCP_PORT, .help = "The port for Hamlib clients." },
    { FIELD(flrig_port), .kind = SETTING_TCP_PORT, .help = "The port for flrig's clients." },
    { FIELD(tx_timeout), .kind = SETTING_DURATION, .unit = SECONDS, .min = MILLISECONDS,
      .max = SECONDS * 3600 * 24, .fallback = "180", .help = "The longest transmission." },
    { FIELD(tx_sense_timeout), .kind = SETTING_DURATION, .unit = MILLISECONDS,
      .min = 20 * MILLISECONDS, .max = 10 * SECONDS, .fallback = "1000",
      .help = "How long tx_sense may take to follow PTT." },
    { FIELD(interlock), .kind = SETTING_TEXT,
      .help = "Of the radios that name the same group, only one transmits at a time." },
    { FIELD(on_disconnect), .kind = SETTING_CHOICE, .choices = disconnect_names, .fallback = "auto",
      .help = "What happens when the client that keyed the radio leaves." },
    { FIELD(bystander_unkey), .kind = SETTING_BOOL, .fallback = "no",
      .help = "Whether a rigctld client's unkey ends another client's transmission." },
    { FIELD(vfo_settle), .kind = SETTING_DURATION, .unit = MILLISECONDS, .max = 10 * SECONDS,
      .fallback = "300", .help = "How long a rigctld client's choice of VFO stays its own." },
    { 0 },
};
static const struct settings common = { common_rows, sizeof(struct radio_config) };

static const struct setting simulate_rows[] = {
    { .key = "simulate", .kind = SETTING_BOOL, .help = "Uses a simulator in place of the radio." },
    { 0 },
};
static const struct settings simulate_table = { simulate_rows, sizeof(bool) };

#define GROUP(name)                                       \
    {                                                     \
        &name##_keys, offsetof(struct radio_config, name) \
    }

static const struct {
    const struct key_group *keys;
    size_t offset;
} groups[] = {
    GROUP(keyer), GROUP(beacon), GROUP(scan), GROUP(lines), GROUP(logger), GROUP(report)
};

static bool read_name(struct reading *reading, const struct section *section,
                      struct radio_config *radio)
{
    const char *name = section->name;
    bool good = isalnum((unsigned char)name[0]) && strlen(name) < sizeof radio->name;

    for (const char *at = name; *at; at++)
        good = good && (isalnum((unsigned char)*at) || *at == '-' || *at == '_');
    if (!good)
        return mistake(reading, section->line,
                       "a radio needs a name, as in [radio hf]: a letter or digit, then up to %zu "
                       "letters, digits, - or _",
                       sizeof radio->name - 2);
    string_copy(radio->name, sizeof radio->name, name);
    return true;
}

/* Adds "did you mean" if `typed` is near a model's name, and otherwise all the names. */
static void advise_on_model(const char *typed, struct text *advice)
{
    struct key_list names = { 0 };

    for (const struct model *const *model = models; *model; model++)
        key_list_add(&names, "", (*model)->name);
    const char *last_word = strrchr(typed, ' '); /* after the maker's name */
    const struct model *named = last_word ? model_find(last_word + 1) : NULL;
    const char *meant = named ? named->name : suggest(typed, names.keys, names.count);

    if (meant)
        text_printf(advice, "did you mean %s?", meant);
    for (size_t i = 0; !meant && i < names.count; i++)
        text_printf(advice, "%s%s", i == 0 ? "the models are " : ", ", names.keys[i]);
    for (const struct model *const *model = models; !meant && *model; model++) {
        if ((*model)->server)
            text_printf(advice, "; for another radio that Hamlib knows, use %s", (*model)->name);
    }
    key_list_free(&names);
}

static const struct entry *misspelt_model_key(const struct section *section)
{
    static const char *const key[] = { "model" };

    for (size_t i = 0; i < section->entry_count; i++) {
        if (suggest(section->entries[i].key, key, 1))
            return &section->entries[i];
    }
    return NULL;
}

static void report_no_model(struct reading *reading, const struct section *section)
{
    const struct entry *entry = section_find(section, "model");
    const struct entry *slip = misspelt_model_key(section);
    struct text advice = { 0 };

    advise_on_model(entry ? entry->value : section->name, &advice);
    if (entry)
        reading_report(reading, entry->line, "unknown model \"%.60s\"; %s", entry->value,
                       text_string(&advice));
    else if (slip)
        reading_report(reading, slip->line, "unknown key \"%s\"; did you mean model?", slip->key);
    else
        reading_report(reading, section->line, "radio %s has no model: add model = NAME; %s",
                       section->name, text_string(&advice));
    text_free(&advice);
}

static bool read_model(struct reading *reading, const struct section *section,
                       struct radio_config *radio)
{
    const struct entry *entry = section_find(section, "model");

    radio->model = entry ? model_find(entry->value) : NULL;
    if (!radio->model)
        report_no_model(reading, section);
    return radio->model != NULL;
}

static struct key_list list_keys(const struct model *model)
{
    struct key_list list = { 0 };

    key_list_add(&list, "", "model");
    key_list_add_settings(&list, "", &simulate_table);
    radio_wiring_list_keys(model, &list);
    key_list_add_settings(&list, "", &common);
    key_list_add(&list, "", "tx_bands");
    key_list_add_settings(&list, "", &model->settings);
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        key_list_add_settings(&list, "", &groups[i].keys->settings);
    if (model->simulator)
        key_list_add_settings(&list, SIM_PREFIX, &model->simulator->settings);
    return list;
}

bool radio_section_has_key(const char *key)
{
    bool found = false;

    for (const struct model *const *model = models; *model && !found; model++) {
        struct key_list list = list_keys(*model);

        found = key_list_has(&list, key);
        key_list_free(&list);
    }
    return found;
}

static bool check_keys(struct reading *reading, const struct section *section,
                       const struct model *model)
{
    struct key_list list = list_keys(model);
    const struct entry *stranger = key_list_first_stranger(&list, section);
    char owner[64];

    string_format(owner, sizeof owner, "model %s", model->name);
    if (stranger && daemon_section_has_key(stranger->key))
        reading_report(reading, stranger->line, "%s is not a radio's key: move it under [daemon]",
                       stranger->key);
    else if (stranger)
        key_list_report(&list, reading, stranger, owner);
    key_list_free(&list);
    return !stranger;
}

/* Someone who sets up a simulator does not expect a real transmitter to be keyed. */
static bool check_no_sim_keys(struct reading *reading, const struct section *section)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];

        if (strncmp(entry->key, SIM_PREFIX, strlen(SIM_PREFIX)) == 0)
            return mistake(reading, entry->line,
                           "%s is for a simulated radio: add simulate = yes, or remove it",
                           entry->key);
    }
    return true;
}

static bool read_simulator(struct reading *reading, const struct section *section,
                           struct radio_config *radio)
{
    const struct simulator *simulator = radio->model->simulator;
    bool simulate = false;

    if (!keys_read(reading, section, "", &simulate_table, &simulate))
        return false;
    if (!simulate)
        return section_find(section, "simulate") || check_no_sim_keys(reading, section);
    if (!simulator)
        return mistake(reading, section_line_of(section, "simulate"), "model %s has no simulator",
                       radio->model->name);
    radio->sim_settings = settings_create(&simulator->settings);
    if (simulator->suit_driver)
        simulator->suit_driver(radio->sim_settings, radio->settings);
    return keys_read(reading, section, SIM_PREFIX, &simulator->settings, radio->sim_settings);
}

static bool describe(struct reading *reading, const struct section *section, enum ptt_method ptt,
                     struct radio_config *radio)
{
    struct driver_setup setup = { radio->settings, ptt, radio->wiring.wired,
                                  radio->sim_settings != NULL };
    struct outcome outcome = outcome_ok;
    const char *key = NULL;

    if (!radio->model->describe(&setup, &radio->caps, &radio->wiring.serial, &key, &outcome))
        return mistake(reading, section_line_of(section, key), "%s", outcome.message);
    radio->caps.ptt = ptt;
    radio->caps.has_dcd = radio->wiring.wired & LINE_DCD;
    radio->caps.has_lock = radio->wiring.wired & LINE_LOCK;
    radio->caps.has_key_line = radio->wiring.wired & LINE_KEY;
    return true;
}

static void derive_tx_bands(struct caps *caps)
{
    struct bands amateur = bands_amateur(caps->region);

    if (caps->tx_anywhere)
        caps->tx_bands = (struct bands){ 1, { caps->tunes } };
    else if (!caps->tx_bands_given)
        caps->tx_bands = bands_intersect(&amateur, &caps->transmits);
}

static bool read_tx_bands(struct reading *reading, const struct entry *entry, int region,
                          struct caps *caps)
{
    struct outcome outcome;

    caps->region = region;
    caps->tx_anywhere = entry && strcasecmp(entry->value, "any") == 0;
    caps->tx_bands_given = entry != NULL;
    derive_tx_bands(caps);
    if (entry && !caps->tx_anywhere &&
        !bands_parse(entry->value, region, &caps->tx_bands, &outcome))
        return mistake(reading, entry->line, "tx_bands: %s", outcome.message);
    return true;
}

static bool claim_port(struct reading *reading, const struct section *section, const char *key,
                       int port)
{
    char user[64];

    string_format(user, sizeof user, "%s of radio %s", key, section->name);
    return reading_claim_port(reading, port, user, section_line_of(section, key));
}

static bool read_settings(struct reading *reading, const struct section *section, bool only_radio,
                          struct radio_config *radio)
{
    settings_apply_defaults(&common, radio);
    radio->rigctld_port = only_radio ? HAMLIB_PORT : 0;
    radio->settings = settings_create(&radio->model->settings);
    return keys_read(reading, section, "", &common, radio) &&
           keys_read(reading, section, "", &radio->model->settings, radio->settings) &&
           claim_port(reading, section, "rigctld_port", radio->rigctld_port) &&
           claim_port(reading, section, "flrig_port", radio->flrig_port);
}

static bool read_groups(struct reading *reading, const struct section *section,
                        struct radio_config *radio)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        const struct key_group *group = groups[i].keys;
        void *values = (char *)radio + groups[i].offset;
        struct outcome outcome;
        const char *key = NULL;

        settings_apply_defaults(&group->settings, values);
        if (!keys_read(reading, section, "", &group->settings, values))
            return false;
        if (group->check && !group->check(values, &radio->caps, &key, &outcome))
            return mistake(reading, section_line_of(section, key), "%s", outcome.message);
    }
    return true;
}

static bool claim_link(struct reading *reading, const struct section *section, const char *link)
{
    char user[64];

    string_format(user, sizeof user, "kenwood_link of radio %s", section->name);
    return link[0] == '\0' ||
           reading_claim(reading, (struct resource){ link, link, user,
                                                     section_line_of(section, "kenwood_link") });
}

bool radio_section_read(struct reading *reading, const struct section *section,
                        const struct config *config, struct radio_config *radio)
{
    enum ptt_method ptt = PTT_NONE;

    return read_name(reading, section, radio) && read_model(reading, section, radio) &&
           check_keys(reading, section, radio->model) &&
           read_settings(reading, section, config->radio_count == 1, radio) &&
           read_simulator(reading, section, radio) &&
           radio_wiring_read(reading, section, radio, &ptt) &&
           describe(reading, section, ptt, radio) &&
           read_tx_bands(reading, section_find(section, "tx_bands"), config->region,
                         &radio->caps) &&
           radio_wiring_check(reading, section, radio) && read_groups(reading, section, radio) &&
           claim_link(reading, section, radio->logger.kenwood_link);
}

void radio_section_learn(struct radio_config *radio, const struct caps *learned)
{
    const struct caps configured = radio->caps;
    struct caps *caps = &radio->caps;

    *caps = *learned;
    caps->ptt = configured.ptt;
    caps->has_dcd = configured.has_dcd;
    caps->has_lock = configured.has_lock;
    caps->has_key_line = configured.has_key_line;
    caps->tx_anywhere = configured.tx_anywhere;
    caps->tx_bands_given = configured.tx_bands_given;
    caps->tx_bands = configured.tx_bands;
    caps->region = configured.region;
    derive_tx_bands(caps);
}

/* Bands that come from a server are no setting, so learning them is no change to a reload. */
static void print_tx_bands(const struct radio_config *radio, struct text *out)
{
    if (radio->model->server && !radio->caps.tx_bands_given) {
        text_add(out, "; tx_bands: the amateur bands that the radio says it transmits on");
        return;
    }
    text_add(out, "tx_bands = ");
    if (radio->caps.tx_anywhere)
        text_add(out, "any");
    else
        bands_print(&radio->caps.tx_bands, out);
}

void radio_section_print(const struct radio_config *radio, struct text *out)
{
    const struct model *model = radio->model;

    text_printf(out, "[radio %s]\nmodel = %s\n", radio->name, model->name);
    keys_print("", &model->settings, radio->settings, out);
    radio_wiring_print(radio, out);
    keys_print("", &common, radio, out);
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        const struct key_group *group = groups[i].keys;

        if (!group->applies || group->applies(&radio->caps))
            keys_print("", &group->settings, (const char *)radio + groups[i].offset, out);
    }
    print_tx_bands(radio, out);
    text_printf(out, "\nsimulate = %s\n", radio->sim_settings ? "yes" : "no");
    if (radio->sim_settings)
        keys_print(SIM_PREFIX, &model->simulator->settings, radio->sim_settings, out);
}
