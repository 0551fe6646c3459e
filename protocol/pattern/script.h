/* .scp scripts: seconds an element, Hz between tones, and the pattern, a line each. */
#pragma once

#include "protocol/pattern/pattern.h"
#include "protocol/text.h"

#define SCRIPT_SIZE_MAX (1024 * 1024)
#define SCRIPT_MIDDLE_TONE 8 /* the digit for the nominal frequency */
#define SCRIPT_DIGITS "0123456789ABCDEF"

/* Adds to an empty pattern, which the caller frees whatever the outcome. */
bool script_read(const char *script, struct pattern *pattern, struct outcome *outcome);

/* Fails, saying why, for a pattern that a script cannot hold. `title` becomes its comment. The
 * script wants a nominal frequency that is `*retune` above the pattern's. */
bool script_write(const struct pattern *pattern, const char *title, struct text *out,
                  freq_t *retune, struct outcome *outcome);
