/* The questions about one radio. They come from its model's tables. Each call is false at the end
 * of input. */
#pragma once

#include "daemon/setup/draft.h"

/* Adds a radio to the draft. */
bool ask_about_radio(struct draft *draft);

/* These concern the draft's last radio. */
bool ask_about_chip(struct draft *draft, bool may_simulate);
bool ask_about_pins(struct draft *draft, bool with_ptt_line);
