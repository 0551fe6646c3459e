/* A pseudo-terminal that programs open by a link, as they would a serial port. */
#pragma once

#include <uv.h>

#include "protocol/outcome.h"

struct virtual_port;

/* Neither may destroy the port. */
struct virtual_port_events {
    void (*received)(void *context, const char *bytes, size_t count);
    /* A program that could write has closed it, or died. All that it wrote has been received. */
    void (*closed)(void *context);
};

/* It starts with its input off. `group` may open it, besides this user. */
struct virtual_port *virtual_port_create(uv_loop_t *loop, const char *link, const char *group,
                                         const struct virtual_port_events *events, void *context,
                                         struct outcome *outcome);

/* Removes the link too, unless another program has taken it over. */
void virtual_port_destroy(struct virtual_port *port);

void virtual_port_want_input(struct virtual_port *port, bool wanted);

/* As on a real cable, bytes that nobody reads are lost. */
void virtual_port_write(struct virtual_port *port, const char *bytes, size_t count);
