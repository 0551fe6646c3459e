/* Between a section's entries and tables of settings. A prefix goes before each key of a table. */
#pragma once

#include "backends/lines.h"
#include "backends/setting.h"
#include "daemon/config/ini_file.h"

#define KEY_SIZE 64

/* The keys that a section may have. All zeroes is an empty list. */
struct key_list {
    const char **keys;
    size_t count;
};

void key_list_add(struct key_list *list, const char *prefix, const char *key);
void key_list_add_settings(struct key_list *list, const char *prefix, const struct settings *table);
void key_list_add_lines(struct key_list *list, const struct line_group *groups);
bool key_list_has(const struct key_list *list, const char *key);
void key_list_free(struct key_list *list);

/* The first entry whose key is not in the list, or NULL. */
const struct entry *key_list_first_stranger(const struct key_list *list,
                                            const struct section *section);

/* Reports that `entry` is no key of `owner`, with the key that was meant or else all of them. */
void key_list_report(const struct key_list *list, struct reading *reading,
                     const struct entry *entry, const char *owner);

/* Stores the value of each key of the table that the section has. */
bool keys_read(struct reading *reading, const struct section *section, const char *prefix,
               const struct settings *table, void *values);

/* Writes each key of the table that has a value. */
void keys_print(const char *prefix, const struct settings *table, const void *values,
                struct text *out);
