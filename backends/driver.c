#include "backends/driver.h"

#include <stdarg.h>
#include <stdio.h>

static void report_value(struct driver_port *port, enum report_kind kind, struct value value)
{
    port->report(port, &(struct report){ .kind = kind, .value = value });
}

__attribute__((format(printf, 4, 0))) static void report_trouble(struct driver_port *port,
                                                                 enum report_kind kind,
                                                                 enum reason reason,
                                                                 const char *format, va_list args)
{
    struct report report = { .kind = kind };
    char message[sizeof report.outcome.message];

    vsnprintf(message, sizeof message, format, args);
    outcome_set(&report.outcome, reason, "%s", message);
    port->report(port, &report);
}

void report_online(struct driver_port *port)
{
    port->report(port, &(struct report){ .kind = REPORT_ONLINE });
}

void report_offline(struct driver_port *port, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    report_trouble(port, REPORT_OFFLINE, REASON_OFFLINE, format, args);
    va_end(args);
}

void report_freq(struct driver_port *port, freq_t freq)
{
    report_value(port, REPORT_FREQ, value_freq(freq));
}

void report_freq_lost(struct driver_port *port)
{
    port->report(port, &(struct report){ .kind = REPORT_FREQ_LOST });
}

void report_mode(struct driver_port *port, enum mode mode, int width_hz)
{
    port->report(
        port, &(struct report){ .kind = REPORT_MODE, .mode = mode, .value = value_int(width_hz) });
}

void report_caps(struct driver_port *port, const struct caps *caps)
{
    port->report(port, &(struct report){ .kind = REPORT_CAPS, .caps = caps });
}

void report_transmitting(struct driver_port *port, bool transmitting)
{
    report_value(port, REPORT_TRANSMITTING, value_bool(transmitting));
}

void report_tx_fault(struct driver_port *port, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    report_trouble(port, REPORT_TX_FAULT, REASON_RADIO_FAULT, format, args);
    va_end(args);
}

void report_detail(struct driver_port *port, const char *name, struct value value)
{
    port->report(port, &(struct report){ .kind = REPORT_DETAIL, .name = name, .value = value });
}

void report_done(struct driver_port *port)
{
    port->report(port, &(struct report){ .kind = REPORT_FINISHED });
}

void report_failed(struct driver_port *port, enum reason reason, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    report_trouble(port, REPORT_FINISHED, reason, format, args);
    va_end(args);
}
