/* Writes the configuration file: whole or not at all, and never without a copy of the old one. */
#pragma once

#include <limits.h>

#include "protocol/outcome.h"
#include "protocol/text.h"

/* Whether saving should work. It changes nothing. */
bool saving_is_possible(const char *path, struct outcome *why);

/* Makes the folders that are missing. `copy` gets the old file's new name, or is left empty. */
bool saving_write(const char *path, const struct text *contents, char copy[PATH_MAX],
                  struct outcome *why);
