/* A radio as seen from its own side of the wires. It shares no encoding code with its driver. */
#pragma once

#include "backends/port.h"
#include "backends/setting.h"
#include "protocol/freq.h"

/* The truth, for tests and for shacksim's display. */
struct sim_view {
    freq_t freq; /* what the radio is really tuned to */
    bool transmitting;
    bool key_down;          /* RF is on, where the radio has a Morse key */
    unsigned keyings;       /* how often the transmitter has come on */
    unsigned tunings;       /* how many frequencies the computer has given it */
    unsigned eeprom_writes; /* bytes written, where the radio has an EEPROM */
    unsigned violations;    /* how often the computer has broken the radio's protocol */
    char last_violation[120];
};

/* Something that a hand does at the front panel, or a fault that a test asks for. */
struct sim_control {
    const char *name;  /* NULL ends a table */
    const char *usage; /* of the argument; may be empty */
    const char *help;
    bool (*run)(void *simulator, const char *argument, struct outcome *outcome);
};

struct simulator {
    /* shacksim takes these as --KEY, and a simulated radio's section as sim_KEY. */
    struct settings settings;

    /* Changes the defaults to the radio that a driver with these settings expects. May be NULL. */
    void (*suit_driver)(void *settings, const void *driver_settings);

    /* A radio that is switched on and has finished starting. It is freed with free(). The settings
     * outlive it. Bytes come one at a time, each when its stop bit ends. */
    void *(*create)(struct port *port, const void *settings);

    /* The radio's rate now. NULL for a radio with no serial port. */
    struct serial_format (*serial)(const void *simulator);

    void (*observe)(const void *simulator, struct sim_view *view);

    /* Every simulator has "power on|off" and "dial HZ" if its radio does. Faults of the cable, such
     * as lost bytes, are the host's business. */
    const struct sim_control *controls;

    /* The common lines that it serves when it stands in for a fully wired radio. */
    line_mask common_lines;

    struct port_events events;
};
