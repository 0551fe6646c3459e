/* What orders do to a bank. Nothing here touches a radio or a disk, and a failure changes nothing.
 */
#pragma once

#include "daemon/config/config.h"
#include "daemon/station/memory/bank.h"
#include "protocol/memory/order.h"
#include "protocol/state.h"

#define FIRST_NUMBER 1 /* that is handed out; 0 may be asked for */

/* The one that the order numbers or names. NULL, with the cause, if there is no such one. */
const struct memory *memory_chosen(const struct bank *bank, const struct radio_config *config,
                                   const struct memory_order *order, struct outcome *outcome);

bool memory_check_tunable(const struct memory *memory, const struct radio_config *config,
                          struct outcome *outcome);
/* The same, for what is taken from the dial. */
bool memory_check_storable(const struct memory *memory, const struct radio_config *config,
                           struct outcome *outcome);

/* Takes the frequency, mode, shift or split, and tone. The number and the words stay. */
void memory_take_dial(struct memory *memory, const struct dial *dial, const struct caps *caps);

bool edit_store(struct bank *bank, const struct radio_config *config, const struct dial *dial,
                const struct memory_order *order, struct outcome *outcome);
bool edit_change(struct bank *bank, const struct radio_config *config,
                 const struct memory_order *order, struct outcome *outcome);
bool edit_delete(struct bank *bank, const struct radio_config *config,
                 const struct memory_order *order, struct outcome *outcome);
bool edit_swap(struct bank *bank, const struct radio_config *config,
               const struct memory_order *order, struct outcome *outcome);
