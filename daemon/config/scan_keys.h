/* The keys of a radio's section that concern the scanner. */
#pragma once

#include "daemon/config/key_group.h"

struct scan_config {
    nanos settle, dwell, timed_dwell, resume, max_stay;
    freq_t step;
    int eeprom_writes, eeprom_hours;
};

extern const struct key_group scan_keys;
