#include "daemon/config/keys.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/named_file.h"
#include "protocol/suggest.h"

void key_list_add(struct key_list *list, const char *prefix, const char *key)
{
    char whole[KEY_SIZE];

    string_format(whole, sizeof whole, "%s%s", prefix, key);
    list->keys = must_realloc(list->keys, (list->count + 1) * sizeof *list->keys);
    list->keys[list->count++] = must_strdup(whole);
}

void key_list_add_settings(struct key_list *list, const char *prefix, const struct settings *table)
{
    for (const struct setting *row = table->rows; row && row->key; row++)
        key_list_add(list, prefix, row->key);
}

void key_list_add_lines(struct key_list *list, const struct line_group *groups)
{
    for (const struct line_group *group = groups; group && group->key; group++)
        key_list_add(list, "", group->key);
}

bool key_list_has(const struct key_list *list, const char *key)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->keys[i], key) == 0)
            return true;
    }
    return false;
}

void key_list_free(struct key_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free((void *)list->keys[i]);
    free(list->keys);
    *list = (struct key_list){ 0 };
}

const struct entry *key_list_first_stranger(const struct key_list *list,
                                            const struct section *section)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        if (!key_list_has(list, section->entries[i].key))
            return &section->entries[i];
    }
    return NULL;
}

/* A word such as "port" ends several keys, and is no nearer to one than to another. */
static void offer_keys_ending_with(const struct key_list *list, const char *word, struct text *out)
{
    size_t length = strlen(word);

    for (size_t i = 0; i < list->count; i++) {
        const char *end = list->keys[i] + strlen(list->keys[i]);

        if (strlen(list->keys[i]) > length && *(end - length - 1) == '_' &&
            strcmp(end - length, word) == 0)
            text_printf(out, "%s%s", out->length > 0 ? " or " : "", list->keys[i]);
    }
}

static void find_meant(const struct key_list *list, const struct entry *entry, struct text *meant)
{
    const char *nearest = suggest(entry->key, list->keys, list->count);
    bool is_port =
        strncmp(entry->value, "/dev/tty", 8) == 0 || strncmp(entry->value, "/dev/serial", 11) == 0;

    if (is_port && key_list_has(list, "device"))
        text_add(meant, "device");
    else
        offer_keys_ending_with(list, entry->key, meant);
    if (meant->length == 0 && nearest)
        text_add(meant, nearest);
}

void key_list_report(const struct key_list *list, struct reading *reading,
                     const struct entry *entry, const char *owner)
{
    struct text meant = { 0 };
    struct text advice = { 0 };

    find_meant(list, entry, &meant);
    if (meant.length > 0)
        text_printf(&advice, "did you mean %s?", meant.data);
    for (size_t i = 0; meant.length == 0 && i < list->count; i++)
        text_printf(&advice, "%s%s", i == 0 ? "its keys are " : ", ", list->keys[i]);
    reading_report(reading, entry->line, "unknown key \"%.60s\" for %s; %s", entry->key, owner,
                   text_string(&advice));
    text_free(&meant);
    text_free(&advice);
}

static bool load_file(struct reading *reading, const struct entry *entry, struct setting_file *file)
{
    struct outcome outcome;

    if (file->path[0] == '\0')
        return true;
    return reading_resolve_path(reading, entry->line, file->path, sizeof file->path) &&
           (named_file_load(&reading->files, file, &outcome) ||
            mistake(reading, entry->line, "%s: %s", entry->key, outcome.message));
}

bool keys_read(struct reading *reading, const struct section *section, const char *prefix,
               const struct settings *table, void *values)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        struct outcome outcome;

        if (strncmp(entry->key, prefix, strlen(prefix)) != 0)
            continue;
        const struct setting *row = settings_find(table, entry->key + strlen(prefix));

        if (row && !setting_parse(row, entry->value, values, &outcome))
            return mistake(reading, entry->line, "%s%s", prefix, outcome.message);
        if (row && row->kind == SETTING_FILE &&
            !load_file(reading, entry, (void *)((char *)values + row->offset)))
            return false;
    }
    return true;
}

/* A key with no default that was left out holds zeroes, which it may not accept as a value. */
static bool reads_back(const struct settings *table, const struct setting *row, const char *value)
{
    void *scratch = must_alloc(table->size);
    struct outcome outcome;
    bool accepted = *value != '\0' && setting_parse(row, value, scratch, &outcome);

    free(scratch);
    return accepted;
}

void keys_print(const char *prefix, const struct settings *table, const void *values,
                struct text *out)
{
    for (const struct setting *row = table->rows; row && row->key; row++) {
        struct text value = { 0 };

        setting_print(row, values, &value);
        if (row->fallback || reads_back(table, row, text_string(&value))) {
            text_add(out, prefix);
            ini_write_entry(row->key, text_string(&value), out);
        }
        text_free(&value);
    }
}
