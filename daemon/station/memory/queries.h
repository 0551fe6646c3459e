/* What clients read of the memories. */
#pragma once

#include "daemon/station/memory/keeper.h"

/* As a feature's `query`. */
bool memories_query(const struct keeper *keeper, const struct memory_order *order, struct text *out,
                    struct outcome *outcome);
