/* A wire made of a real serial port and real GPIO lines. */
#pragma once

#include <uv.h>

#include "daemon/io/clock.h"
#include "daemon/io/wire.h"

/* `name` is the radio's, for the log. It and `wiring` outlive the wire. */
struct wire *hardware_wire_create(uv_loop_t *loop, struct clock *clock, const char *name,
                                  const struct wiring *wiring);
