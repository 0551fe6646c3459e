#include "backends/port.h"

#include <stdarg.h>
#include <stdio.h>

nanos port_now(struct port *port)
{
    return port->ops->now(port);
}

void port_write(struct port *port, const void *bytes, size_t count)
{
    port->ops->write(port, bytes, count);
}

void port_set_serial(struct port *port, struct serial_format format)
{
    port->ops->set_serial(port, format);
}

void port_set_lines(struct port *port, line_mask which, line_mask active)
{
    port->ops->set_lines(port, which, active & which);
}

line_mask port_read_lines(struct port *port)
{
    return port->ops->read_lines(port);
}

void port_set_deadline(struct port *port, nanos when)
{
    port->ops->set_deadline(port, when);
}

void port_wait(struct port *port, nanos duration)
{
    port_set_deadline(port, port_now(port) + duration);
}

void port_log(struct port *port, enum log_level level, const char *format, ...)
{
    char message[400];
    va_list args;

    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    port->ops->log(port, level, message);
}

nanos serial_time(struct serial_format format, size_t count)
{
    int bits = 1 + 8 + format.stop_bits;

    return (nanos)count * ((bits * SECONDS + format.baud - 1) / format.baud);
}
