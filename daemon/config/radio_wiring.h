/* How a radio is connected: its device, its chip, its pins and the way that it is keyed. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/keys.h"

void radio_wiring_list_keys(const struct model *model, struct key_list *list);

/* Fills in radio->wiring, less the serial format, and *ptt. The radio's settings have been read. */
bool radio_wiring_read(struct reading *reading, const struct section *section,
                       struct radio_config *radio, enum ptt_method *ptt);

/* Once the model has described the radio: all that it needs is there, and has no other user. */
bool radio_wiring_check(struct reading *reading, const struct section *section,
                        const struct radio_config *radio);

void radio_wiring_print(const struct radio_config *radio, struct text *out);
