/* The trace level of the log: each byte and each line change between shackd and a radio. */
#pragma once

#include "daemon/config/config.h"

enum direction { TO_RADIO, FROM_RADIO };

void trace_bytes(const struct radio_config *radio, enum direction direction, const uint8_t *bytes,
                 size_t count);
void trace_lines(const struct radio_config *radio, line_mask before, line_mask after);
