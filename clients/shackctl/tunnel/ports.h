/* The tunnel's ports on loopback, and the connections of the local programs. */
#pragma once

#include <poll.h>

#include "clients/shackctl/tunnel/tunnel.h"
#include "protocol/outcome.h"

struct port {
    int fd;
    struct far_radio *radio;
    struct program *program; /* NULL for a listener */
};

/* All zeroes is none. */
struct ports {
    struct port *all;
    size_t count;
};

/* On 127.0.0.1, and on ::1 where there is IPv6. */
bool ports_listen(struct ports *ports, struct far_radio *radio, int number,
                  struct outcome *outcome);
void ports_close(struct ports *ports);

/* Fills `count` of `fds`, which ports_take then takes back from poll. */
void ports_watch(const struct ports *ports, struct pollfd *fds);
void ports_take(struct ports *ports, const struct pollfd *fds);

/* Sends what the programs are owed, and closes those that are done. True if anything was sent. */
bool ports_flush(struct ports *ports);
