#pragma once

#include "backends/driver.h"
#include "backends/fs5000/profile.h"
#include "backends/setting.h"

#define FS5000_REFUSAL_SIZE 160

enum fs5000_function {
    FS5000_SWITCH_RECEIVER,
    FS5000_TUNE_AERIAL,
    FS5000_LOW_PASS,
    FS5000_RESET,
    FS5000_FUNCTION_COUNT
};

/* Worked out once from the settings and the wiring. The radio's caps point into it. */
struct fs5000_derived {
    struct profile profile;
    struct filter filters[3];
    struct function functions[FS5000_FUNCTION_COUNT];
    char refusals[FS5000_FUNCTION_COUNT][FS5000_REFUSAL_SIZE];
    char keying_refusal[FS5000_REFUSAL_SIZE];
};

struct fs5000_settings {
    struct setting_file profile;
    bool profile_checked;
    nanos latch, tx_changeover, rx_changeover;
    freq_t step, tx_offset;
    struct freq_range receives, transmits;
    int wide_width, narrow_width;
    struct fs5000_derived derived;
};

extern const struct driver fs5000_driver;

/* The finest change that the synthesizer is taken to follow: 1 kHz, unless `step` says better. */
freq_t fs5000_resolution(const struct fs5000_settings *settings);

/* Fills in derived->functions from derived->profile. */
void fs5000_describe_functions(struct fs5000_derived *derived);

/* NULL if the operation's lines are wired. Otherwise `why`, of FS5000_REFUSAL_SIZE, filled in. */
const char *fs5000_refusal(const struct profile *profile, enum operation operation, char *why);
