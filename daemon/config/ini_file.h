/* The file's syntax: sections, keys and values with their line numbers, not yet interpreted. */
#pragma once

#include "daemon/config/reading.h"

struct entry {
    char *key;   /* in lower case, with '_' between words */
    char *value; /* without quotes or a comment */
    int line;
};

struct section {
    char *kind; /* the header's first word, in lower case */
    char *name; /* the rest of it; may be empty */
    int line;
    struct entry *entries;
    size_t entry_count;
};

struct ini_file {
    struct section *sections;
    size_t section_count;
};

/* Takes the bytes as they were saved. `file` starts as zeroes, and is to be freed either way. */
bool ini_file_read(struct reading *reading, const char *bytes, size_t count, struct ini_file *file);
void ini_file_free(struct ini_file *file);

/* NULL if the section does not have the key. */
const struct entry *section_find(const struct section *section, const char *key);

/* The line to blame for a key: its own, or else the header's. */
int section_line_of(const struct section *section, const char *key);

/* Writes "key = value", with quotes where the value would not read back without them. */
void ini_write_entry(const char *key, const char *value, struct text *out);
