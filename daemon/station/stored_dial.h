/* The file format in which a radio's dial outlasts a restart. */
#pragma once

#include "daemon/config/config.h"
#include "protocol/state.h"

void stored_dial_write(const struct dial *dial, const struct radio_config *config,
                       struct text *out);

/* Fails for a damaged file or a later format. What does not suit the radio as it is now configured
 * gives way to the defaults. */
bool stored_dial_read(const struct text *file, const struct radio_config *config, struct dial *dial,
                      struct outcome *outcome);
