/* All that a driver or a simulator can do to the world, and all that the world tells it.
 *
 * Both are state machines with no I/O and no clock of their own. No event is ever delivered while
 * another is being handled, so a machine may make these calls at any point and in any order. */
#pragma once

#include "backends/lines.h"
#include "protocol/outcome.h"

enum log_level { LOG_ERROR, LOG_WARNING, LOG_INFO, LOG_DEBUG, LOG_TRACE };

/* Always 8 data bits, no parity and no flow control. A baud rate of 0 means no serial data. */
struct serial_format {
    int baud;
    int stop_bits;
};

struct port;

struct port_ops {
    nanos (*now)(struct port *port);
    void (*write)(struct port *port, const uint8_t *bytes, size_t count);
    void (*set_serial)(struct port *port, struct serial_format format); /* drivers only */
    void (*set_lines)(struct port *port, line_mask which, line_mask active);
    line_mask (*read_lines)(struct port *port);
    void (*set_deadline)(struct port *port, nanos when);
    void (*log)(struct port *port, enum log_level level, const char *message);
};

struct port {
    const struct port_ops *ops;
};

/* The events that drivers and simulators share. `bytes` and `lines` may be NULL. */
struct port_events {
    void (*bytes)(void *machine, const uint8_t *bytes, size_t count);
    /* The other side changed a line. `active` holds all lines, as port_read_lines gives them. */
    void (*lines)(void *machine, line_mask active);
    void (*deadline)(void *machine);
};

nanos port_now(struct port *port);

/* Queues bytes and returns at once. They take serial_time() to cross the wire. */
void port_write(struct port *port, const void *bytes, size_t count);

/* Changes the rate, until the device is next opened. Call it while nothing is being sent. */
void port_set_serial(struct port *port, struct serial_format format);

/* Lines changed in one call may reach the pins in any order. */
void port_set_lines(struct port *port, line_mask which, line_mask active);

/* The inputs as they are now, and the outputs as last set. */
line_mask port_read_lines(struct port *port);

/* A machine has one deadline, and a new one replaces it. It never comes early. NEVER clears it. */
void port_set_deadline(struct port *port, nanos when);
void port_wait(struct port *port, nanos duration);

void port_log(struct port *port, enum log_level level, const char *format, ...) PRINTF_LIKE(3);

/* How long `count` bytes take on the wire. */
nanos serial_time(struct serial_format format, size_t count);
