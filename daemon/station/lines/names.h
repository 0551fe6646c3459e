/* A radio's lines, as its owner knows them. */
#pragma once

#include "daemon/config/config.h"

/* By its name, with or without brackets, or by its pin. */
bool line_find(const struct radio_config *config, const char *name, unsigned *number,
               struct outcome *outcome);

/* For a line that can put a signal on the air, what to use in its place. Otherwise NULL. */
const char *line_guarded_by(const struct radio_config *config, unsigned number);

/* Adds the JSON array. */
void lines_describe(const struct radio_config *config, line_mask active, const char *key,
                    struct text *out);
