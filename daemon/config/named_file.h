/* The files that a configuration is made of: itself, and those that it names. */
#pragma once

#include "backends/setting.h"

#define CONFIG_FILE_KIB_MAX 1024
#define CONFIG_FILE_SIZE_MAX ((size_t)CONFIG_FILE_KIB_MAX * 1024)

struct named_file;

/* Stops soon after the limit. Returns 0 or an errno. */
int file_read_bounded(const char *path, struct text *contents);

/* Sets `file->text`, which then belongs to the list. */
bool named_file_load(struct named_file **list, struct setting_file *file, struct outcome *outcome);
void named_files_print(const struct named_file *first, const struct named_file *end,
                       struct text *out);
void named_files_free(struct named_file *list);
