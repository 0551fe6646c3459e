/* A wire whose bytes go to a server on the network. */
#pragma once

#include <uv.h>

#include "backends/model.h"
#include "daemon/io/clock.h"
#include "daemon/io/wire.h"

/* Takes over `lines`, the wire for whatever pins the radio has here. It is up while both are.
 * The host's name outlives the wire. */
struct wire *tcp_wire_create(uv_loop_t *loop, struct clock *clock, struct server_address server,
                             struct wire *lines);
