/* What commands do to VFOs, split and offsets. Pure arithmetic: nothing here touches a radio. */
#pragma once

#include "protocol/command.h"

struct dial dial_initial(const struct caps *caps);

/* The radio has said what it can do. Whatever it can of the dial stays, and the rest starts afresh.
 * So does a VFO that has never been moved from where the `guessed` caps put it. */
void dial_fit(struct dial *dial, const struct caps *guessed, const struct caps *caps);

/* Checks a command against what the radio can do, rounds it to the radio's step, and replaces
 * VFO_ACTIVE and VFO_OTHER. `name` is the radio's, for messages. */
bool dial_prepare(const struct dial *dial, const struct caps *caps, const char *name,
                  struct command *command, struct outcome *outcome);

/* The dial after a prepared command. Commands that do not concern it leave it as it is. */
struct dial dial_after(const struct dial *dial, const struct command *command);

/* Fails if the change would move a locked dial, or ask for a frequency that the radio lacks. */
bool dial_check_move(const struct dial *from, const struct dial *to, const struct caps *caps,
                     const char *name, struct outcome *outcome);

bool dial_check_range(freq_t freq, const struct caps *caps, const char *name,
                      struct outcome *outcome);

/* Checks that the radio can tune a channel, and rounds it to the radio's step. */
bool dial_prepare_channel(const struct caps *caps, const char *name, struct channel *channel,
                          struct outcome *outcome);

/* The frequency has moved, so what belonged to the recalled memory no longer holds. */
void dial_leave_channel(struct dial *dial);
