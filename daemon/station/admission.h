/* The checks that a command passes before it joins a radio's queue. */
#pragma once

#include "daemon/station/sequencer/sequencer.h"

/* Fails while the radio is offline or in alarm. */
bool admission_check_available(const struct sequencer *sequencer, struct outcome *outcome);

/* Returns the tickets among which the client is to wait, or NULL if the command is already refused
 * or done. `outcome` comes in as success. */
struct tickets *admit(struct sequencer *sequencer, struct client *client,
                      const struct command *command, struct outcome *outcome);
