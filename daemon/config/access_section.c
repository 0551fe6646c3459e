#include "daemon/config/access_section.h"

#include <string.h>
#include <strings.h>

#include "daemon/config/keys.h"
#include "protocol/grant_spelling.h"

#define SEPARATORS " ,"

static const struct setting rows[] = {
    { .key = "cleartext",
      .offset = offsetof(struct access_rule, cleartext),
      .kind = SETTING_BOOL,
      .fallback = "no",
      .help = "These addresses may send tokens, and use the panel, without TLS." },
    { 0 },
};
static const struct settings table = { rows, sizeof(struct access_rule) };

static bool check_keys(struct reading *reading, const struct section *section)
{
    struct key_list list = { 0 };

    key_list_add(&list, "", "from");
    key_list_add(&list, "", "rights");
    key_list_add_settings(&list, "", &table);

    const struct entry *stranger = key_list_first_stranger(&list, section);
    if (stranger)
        key_list_report(&list, reading, stranger, "[access]");
    key_list_free(&list);
    return !stranger;
}

static bool add_range(struct reading *reading, int line, const char *word, struct access_rule *rule)
{
    struct text spelling = { 0 };
    struct outcome outcome;
    char user[sizeof rule->name + 16];

    if (rule->from_count == RULE_RANGES_MAX)
        return mistake(reading, line, "from takes at most %d ranges; add another section",
                       RULE_RANGES_MAX);
    if (!address_range_parse(word, &rule->from[rule->from_count], &outcome))
        return mistake(reading, line, "from: %s", outcome.message);
    text_add(&spelling, "the range ");
    address_range_print(&rule->from[rule->from_count++], &spelling);
    string_format(user, sizeof user, "[access %s]", rule->name);

    bool claimed =
        reading_claim(reading, (struct resource){ spelling.data, spelling.data, user, line });
    text_free(&spelling);
    return claimed;
}

static bool add_word(struct reading *reading, int line, const char *word, struct access_rule *rule)
{
    if (strcasecmp(word, "any") == 0)
        return add_range(reading, line, "0.0.0.0/0", rule) &&
               add_range(reading, line, "::/0", rule);
    if (strcasecmp(word, "localhost") == 0)
        return add_range(reading, line, "127.0.0.0/8", rule) &&
               add_range(reading, line, "::1", rule);
    return add_range(reading, line, word, rule);
}

static bool read_from(struct reading *reading, const struct section *section,
                      struct access_rule *rule)
{
    const struct entry *entry = section_find(section, "from");
    const char *at = entry ? entry->value : "";
    int line = section_line_of(section, "from");

    while (*(at += strspn(at, SEPARATORS))) {
        size_t length = strcspn(at, SEPARATORS);
        char word[ADDRESS_SIZE];

        string_format(word, sizeof word, "%.*s", (int)length, at);
        if (!add_word(reading, line, word, rule))
            return false;
        at += length;
    }
    return rule->from_count > 0 ||
           mistake(reading, line,
                   "[access %s] needs its addresses: from = 192.168.1.0/24, localhost or any",
                   rule->name);
}

static bool has_radio(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->radio_count; i++) {
        if (strcasecmp(config->radios[i].name, name) == 0)
            return true;
    }
    return false;
}

static bool read_rights(struct reading *reading, const struct entry *entry,
                        const struct config *config, struct grant *grant)
{
    struct outcome outcome;

    if (!entry)
        return true;
    if (!grant_parse(entry->value, grant, &outcome))
        return mistake(reading, entry->line, "rights: %s", outcome.message);
    for (size_t i = 0; i < grant->count; i++) {
        if (!has_radio(config, grant->radios[i].name))
            return mistake(reading, entry->line, "rights: there is no [radio %s]",
                           grant->radios[i].name);
    }
    return true;
}

bool access_section_read(struct reading *reading, const struct section *section,
                         struct config *config)
{
    struct access_rules *rules = &config->access;
    struct access_rule rule = { 0 };

    if (!section->name[0] || strlen(section->name) >= sizeof rule.name ||
        strpbrk(section->name, ";#\"'"))
        return mistake(reading, section->line,
                       "give the section a plain name of at most %zu bytes, as in [access lan]",
                       sizeof rule.name - 1);
    settings_apply_defaults(&table, &rule);
    string_copy(rule.name, sizeof rule.name, section->name);
    if (!check_keys(reading, section) || !read_from(reading, section, &rule) ||
        !read_rights(reading, section_find(section, "rights"), config, &rule.grant) ||
        !keys_read(reading, section, "", &table, &rule))
        return false;
    rules->rules = must_realloc(rules->rules, (rules->count + 1) * sizeof rule);
    rules->rules[rules->count++] = rule;
    return true;
}

void access_section_print(const struct access_rule *rule, struct text *out)
{
    text_printf(out, "[access %s]\nfrom =", rule->name);
    for (size_t i = 0; i < rule->from_count; i++) {
        text_add_char(out, ' ');
        address_range_print(&rule->from[i], out);
    }
    text_add(out, "\nrights = ");
    grant_print(&rule->grant, out);
    text_add_char(out, '\n');
    keys_print("", &table, rule, out);
}
