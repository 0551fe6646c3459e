/* Tunings that are relative to where the dial is: steps, bands, and copying a VFO. */
#pragma once

#include "protocol/command.h"

/* Where the dial last was in each amateur band. */
struct band_stack {
    struct bands bands;
    freq_t last[BANDS_MAX]; /* at first, the lower edge */
};

void band_stack_init(struct band_stack *stack, const struct caps *caps);
void band_stack_note(struct band_stack *stack, const struct dial *dial);

/* Turns a COMMAND_MOVE into the COMMAND_SET_FREQ that it means from `dial`. */
void move_resolve(const struct band_stack *stack, const struct dial *dial, struct command *command);
