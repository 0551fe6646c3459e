/* A wire that leads to a simulator in the same process. */
#pragma once

#include "daemon/io/sim_host.h"
#include "daemon/io/wire.h"

/* All arguments outlive the wire. */
struct wire *sim_wire_create(struct clock *clock, const char *name, const struct wiring *wiring,
                             const struct model *model, const void *sim_settings);

struct sim_host *sim_wire_host(struct wire *wire);

/* Takes the devices away, or brings them back, as pulling a USB adapter would. */
void sim_wire_plug(struct wire *wire, bool plugged);
