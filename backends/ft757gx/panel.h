/* What shackd has done to the front panel of a radio that cannot be read. All of it is taken to be
 * off at first, and a hand on the radio goes unseen. */
#pragma once

#include "backends/ft757gx/functions.h"

struct panel {
    bool split, clarifier, recalling, cb;
};

void panel_note(struct panel *panel, enum function_id function, enum firmware firmware);

/* Why the radio may transmit elsewhere than it was tuned, and the cure; or NULL. */
const char *panel_doubt(const struct panel *panel);

/* Shows the doubt. While there is one the frequency counts as lost, so that shackd does not key. */
void panel_report(const struct panel *panel, struct driver_port *port);
