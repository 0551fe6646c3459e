/* What goes to a radio in Yaesu mode: runs of bytes, each followed by a pause. */
#pragma once

#include "backends/ft757gx/functions.h"

#define FRAME_SIZE 5
#define SCRIPT_MAX 40

struct script {
    const struct ft757_options *options;
    struct burst {
        uint8_t bytes[FRAME_SIZE];
        size_t count;
        nanos pause;
    } bursts[SCRIPT_MAX];
    size_t length, sent;
};

void script_add_tuning(struct script *script, freq_t freq);

/* For a function that is one frame. True if it can leave the radio on another frequency. */
bool script_add_function(struct script *script, const struct job *job, enum firmware firmware);

/* Another program may have left 1.6 in Kenwood mode, keyed or in mid-command. */
void script_add_greeting(struct script *script);

/* Takes 1.6 to Kenwood mode and back, which empties its buffer. It answers "2E0;". */
void script_add_realignment(struct script *script);

/* The same, led by a question that 1.6 answers only if its buffer was empty already. */
void script_add_checked_realignment(struct script *script);

/* Realigns 1.3, by restarting it. */
void script_add_restart(struct script *script);
