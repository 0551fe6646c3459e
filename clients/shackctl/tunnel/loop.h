/* The tunnel's sockets and its clock. */
#pragma once

#include "clients/shackctl/session.h"

struct offer {
    const char *radio;
    int port;
};

/* Serves until a caught signal comes, and is then true. Fails the session if a port is taken, or if
 * the station refuses the token or shows another certificate. */
bool tunnel_serve(struct session *session, const struct target *target, const struct offer *offers,
                  size_t count, nanos grace);
