#include "daemon/shacksim/probe.h"

#include <stdlib.h>

static nanos time_zero(struct port *port UNUSED)
{
    return 0;
}

static line_mask no_lines(struct port *port UNUSED)
{
    return 0;
}

static void drop_bytes(struct port *port UNUSED, const uint8_t *bytes UNUSED, size_t count UNUSED)
{
}

static void drop_lines(struct port *port UNUSED, line_mask which UNUSED, line_mask active UNUSED)
{
}

static void drop_deadline(struct port *port UNUSED, nanos when UNUSED)
{
}

static void drop_log(struct port *port UNUSED, enum log_level level UNUSED, const char *text UNUSED)
{
}

struct serial_format probe_serial_format(const struct simulator *simulator, const void *settings)
{
    static const struct port_ops unconnected = { .now = time_zero,
                                                 .write = drop_bytes,
                                                 .set_lines = drop_lines,
                                                 .read_lines = no_lines,
                                                 .set_deadline = drop_deadline,
                                                 .log = drop_log };
    struct port port = { &unconnected };
    void *radio = simulator->create(&port, settings);
    struct serial_format format = simulator->serial(radio);

    free(radio);
    return format;
}
