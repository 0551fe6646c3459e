/* What the configuration says about a unit. */
#pragma once

#include "backends/driver.h"
#include "backends/fe5680a/word.h"
#include "backends/setting.h"

#define FE5680A_SERIAL ((struct serial_format){ 9600, 1 })
#define FE5680A_FIXED_OUTPUT (10 * MHZ)

enum fe5680a_variant { VARIANT_AUTO, VARIANT_PROGRAMMABLE, VARIANT_BINARY };

enum fe5680a_function {
    FE5680A_SET_WORD,
    FE5680A_STORE_DEFAULT,
    FE5680A_SET_OFFSET,
    FE5680A_STORE_OFFSET,
};

struct fe5680a_settings {
    enum fe5680a_variant variant;
    freq_t calibration_hz;
    char calibration_word[SETTING_TEXT_SIZE];
    struct setting_file calibration_file;
    char offset_step[SETTING_TEXT_SIZE];
    nanos poll_interval, reply_timeout, ok_wait, store_wait, shortest_element;
};

/* The settings that are text, as numbers. */
struct fe5680a_trim {
    struct word_scale calibration; /* zeroes if there is none */
    int64_t offset_step;           /* in parts in 10^18 */
};

extern const char *const fe5680a_variant_names[];
extern const struct driver fe5680a_driver;

/* On failure, *key names the setting to blame. */
bool fe5680a_read_trim(const struct fe5680a_settings *settings, struct fe5680a_trim *trim,
                       const char **key, struct outcome *outcome);
