/* Brings a CHIRP file into a bank, whole or not at all. */
#pragma once

#include "daemon/station/memory/edits.h"

bool import_apply(struct bank *bank, const struct radio_config *config,
                  const struct memory_order *order, struct outcome *outcome);

/* Adds the member "result", which says what import_apply would do. */
bool import_preview(const struct bank *bank, const struct radio_config *config,
                    const struct memory_order *order, struct text *out, struct outcome *outcome);
