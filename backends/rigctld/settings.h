/* What the model's parts share. */
#pragma once

#include "backends/model.h"

enum audio_input { INPUT_DEFAULT, INPUT_MICROPHONE, INPUT_DATA };
enum { RIGCTLD_SPLIT_OFF };

struct rigctld_settings {
    char host[SETTING_TEXT_SIZE];
    int port;
    nanos poll_interval, reply_timeout, ptt_timeout;
    enum audio_input ptt_input;
    bool retune_keyed;
};

/* Wide enough for any radio, so that nothing stored is refused before the radio is known. */
void rigctld_guess_caps(const struct rigctld_settings *settings, enum ptt_method ptt,
                        struct caps *caps);

extern const struct driver rigctld_driver;
extern const struct simulator rigctld_simulator;
