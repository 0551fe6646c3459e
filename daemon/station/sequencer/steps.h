/* What the parts of the sequencer share. Each kind of step has a start, and an end that follows
 * when the rig has finished its job. */
#pragma once

#include "daemon/station/sequencer/sequencer.h"

#define RETRY_DELAY (500 * MILLISECONDS)

/* sequencer.c */

void step_start(struct sequencer *sequencer, enum step step, const struct job *job);
/* The entry that the job in hand is for. NULL if it was a key request, and has been cancelled. */
struct entry *step_entry(const struct sequencer *sequencer);
void step_finish_entry(struct sequencer *sequencer, struct entry *entry,
                       const struct outcome *outcome);
void step_start_function(struct sequencer *sequencer, struct entry *entry);

/* keying.c */

bool keying_is_on_air(const struct sequencer *sequencer);
void keying_release(struct sequencer *sequencer);
void keying_start_unkey(struct sequencer *sequencer);
void keying_unkey_finished(struct sequencer *sequencer, const struct outcome *outcome);
/* Whether the radio may transmit while tuned to `freq`, with what its own switches make of that. */
bool keying_check_freq(const struct sequencer *sequencer, freq_t freq, struct outcome *outcome);
/* Refuses a key request, wherever it waits, while the radio is keyed by hand. Behind a tuning that
 * waits for the unkey, it would else key the radio whenever the hand lets go. */
void keying_yield_to_hand(struct sequencer *sequencer);
void keying_start(struct sequencer *sequencer, struct entry *entry);
void keying_finished(struct sequencer *sequencer, enum step step, const struct outcome *outcome);

/* tuning.c */

/* `mode` is NULL to leave the radio's as it is. */
void tuning_send(struct sequencer *sequencer, enum step step, freq_t freq,
                 const struct vfo_setting *mode);
/* `vfo` if the radio is known to have another mode or width, and otherwise NULL. */
const struct vfo_setting *tuning_mode_owed(const struct sequencer *sequencer,
                                           const struct vfo_setting *vfo);
/* Moves the VFO in use to where the radio says that it is. */
void tuning_follow_radio(struct sequencer *sequencer);
/* False if the command has to wait for the unkey. */
bool tuning_start(struct sequencer *sequencer, struct entry *entry);
void tuning_finished(struct sequencer *sequencer, struct entry *entry,
                     const struct outcome *outcome);
void tuning_mode_finished(struct sequencer *sequencer, struct entry *entry,
                          const struct outcome *outcome);
/* The rest of the command follows at its next turn. */
void tuning_filter_finished(struct sequencer *sequencer, struct entry *entry,
                            const struct outcome *outcome);
void tuning_return_finished(struct sequencer *sequencer, const struct outcome *outcome);
void tuning_start_emitting(struct sequencer *sequencer, struct entry *entry);
/* A turn of the knob while keyed may have carried the receive frequency out of the radio's range.
 * The radio then goes as far as it can, and the dial follows. */
void tuning_start_return(struct sequencer *sequencer);
/* Once the output is off, a frequency that it is found on later is the generator's own again. */
void tuning_emitting_finished(struct sequencer *sequencer, struct entry *entry,
                              const struct outcome *outcome);
