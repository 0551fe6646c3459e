/* Settings as tables: one row says how a key is read, checked, stored, printed and explained. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

#define SETTING_TEXT_SIZE 512

enum setting_kind {
    SETTING_BOOL,     /* bool */
    SETTING_INT,      /* int, from min to max */
    SETTING_CHOICE,   /* int (or an enum): the index in `choices` */
    SETTING_DURATION, /* nanos, from min to max; a bare number counts in `unit` */
    SETTING_FREQ,     /* freq_t, from min to max */
    SETTING_TCP_PORT, /* int; "off" is 0 */
    SETTING_TEXT,     /* char[SETTING_TEXT_SIZE] */
    SETTING_FILE,     /* struct setting_file */
};

/* A file that the configuration names. It is read with the configuration, so nothing else needs
 * I/O for it. A relative path is taken from the configuration's folder. */
struct setting_file {
    char path[SETTING_TEXT_SIZE]; /* empty if none is named */
    const char *text;             /* decoded to UTF-8 with LF; it belongs to the configuration */
};

struct setting {
    const char *key; /* NULL ends a table */
    enum setting_kind kind;
    size_t offset;
    const char *fallback; /* the default, as a user would write it; NULL leaves zeroes */
    int64_t min, max;
    nanos unit;
    const char *const *choices; /* ends with NULL */
    const char *help;
};

/* A table, and the size of the struct that it fills. */
struct settings {
    const struct setting *rows;
    size_t size;
};

/* Returns the struct, holding its defaults. The caller frees it. */
void *settings_create(const struct settings *table);
void settings_apply_defaults(const struct settings *table, void *values);

const struct setting *settings_find(const struct settings *table, const char *key);

/* Changes nothing on failure. The message names the key and says what it takes. */
bool setting_parse(const struct setting *row, const char *text, void *values,
                   struct outcome *outcome);

/* Writes the value in a form that setting_parse reads. */
void setting_print(const struct setting *row, const void *values, struct text *out);
