#pragma once

#include "daemon/setup/draft.h"

/* Says what to run, and what to enter in WSJT-X. `config` is the draft as it was parsed. */
void say_next_steps(const struct draft *draft, const struct config *config);
