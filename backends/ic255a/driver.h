/* The IC-255A's driver and its settings. */
#pragma once

#include "backends/driver.h"
#include "backends/ic255a/bus.h"

#define IC255A_LOWEST (143800 * KHZ)
#define IC255A_HIGHEST (148195 * KHZ)

enum ic255a_timing { IC255A_TIMING_AUTO, IC255A_TIMING_SHORT, IC255A_TIMING_LONG };

struct ic255a_settings {
    enum ic255a_timing timing;
    struct bus_waits short_waits, long_waits;
    nanos dv_timeout;
    nanos recovery;
    nanos poll;
    freq_t step;
    bool retune_keyed;
    bool poll_keyed;
};

extern const char *const ic255a_timing_names[]; /* ends with NULL */
extern const struct driver ic255a_driver;
