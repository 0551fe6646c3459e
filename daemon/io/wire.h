/* Everything between the daemon and one radio: a serial port, lines, or both. It is made of real
 * devices (hardware.h) or leads to a simulator (sim_wire.h). */
#pragma once

#include "backends/port.h"
#include "backends/setting.h"
#include "protocol/caps.h"

enum pin_kind { PIN_NONE, PIN_GPIO, PIN_RTS, PIN_DTR, PIN_CTS, PIN_DSR };

/* Where one logical line is. */
struct pin {
    enum pin_kind kind;
    bool active_low;
    char gpio[32];  /* a name or an offset */
    char label[32]; /* the line's name in messages: "dbc", "data_out[2]" */
};

struct wiring {
    char device[SETTING_TEXT_SIZE]; /* empty if there is no serial port */
    struct serial_format serial;    /* baud 0: the port is there only for its modem lines */
    char chip[SETTING_TEXT_SIZE];   /* label, name or path; empty means the Raspberry Pi's header */
    struct pin pins[LINES_MAX];     /* by bit number */
    line_mask wired;
    line_mask outputs;
};

/* Never called from inside a call to the wire. */
struct wire_events {
    /* Every device is open, and the outputs are idle. */
    void (*up)(void *context);
    /* A device could not be opened, or was lost. The wire keeps trying, and calls this again only
     * when the cause changes. `why` names the device, the cause and the fix. */
    void (*down)(void *context, const char *why);
    void (*bytes)(void *context, const uint8_t *bytes, size_t count);
    void (*lines)(void *context, line_mask active);
};

struct wire;

struct wire_ops {
    /* Begins opening the devices. `up` or `down` follows. */
    void (*open)(struct wire *wire, const struct wire_events *events, void *context);
    void (*write)(struct wire *wire, const uint8_t *bytes, size_t count);
    void (*set_serial)(struct wire *wire, struct serial_format format); /* until it reopens */
    /* Sets every line that it can reach, even while another device is down. False if a wired line
     * could not be set. Lines that are not wired are passed over. */
    bool (*set_lines)(struct wire *wire, line_mask which, line_mask active);
    /* The inputs as they are now, and the outputs as last set. */
    line_mask (*read_lines)(struct wire *wire);
    /* While the radio may be on the air, `words` is what a crash or a hang must send it. Otherwise
     * it is NULL. A wire whose radio ends with the process leaves this hook NULL. */
    void (*arm)(struct wire *wire, const struct last_words *words);
    /* Idles the outputs, closes the devices without blocking, and frees the wire. */
    void (*destroy)(struct wire *wire);
};

struct wire {
    const struct wire_ops *ops;
};
