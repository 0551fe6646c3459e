/* One transaction on the IC-255A's bus: address, acknowledgement, then four digits either way. */
#pragma once

#include "backends/port.h"

#define BUS_DIGITS 4

struct bus_waits {
    nanos address; /* DBC high, with the address on the bus */
    nanos gap;     /* from DBC falling to the first RT */
    nanos setup;   /* a digit on the bus before RT */
};

enum bus_direction { BUS_READ, BUS_WRITE };

enum bus_state {
    BUS_IDLE,
    BUS_AWAIT_FREE,
    BUS_ADDRESSING,
    BUS_HOLDING,
    BUS_SETTLING,
    BUS_AWAIT_DV,
    BUS_AWAIT_RELEASE,
};

enum bus_event { BUS_LINES_CHANGED, BUS_DEADLINE };
enum bus_progress { BUS_UNDER_WAY, BUS_DONE, BUS_FAILED };

struct bus {
    struct port *port;
    nanos dv_timeout;

    /* The caller fills these in before a transaction. A read leaves its result in `digits`. */
    enum bus_direction direction;
    struct bus_waits waits;
    uint8_t digits[BUS_DIGITS];

    enum bus_state state;
    int position; /* 0 is the acknowledgement; the digits follow */
    uint8_t acknowledgement;
    nanos gap_ends;
    struct outcome failure;
};

/* The bus owns the port's deadline until ic255a_bus_step says that the transaction has ended.
 * However it ends, the outputs are then idle. */
void ic255a_bus_begin(struct bus *bus);
enum bus_progress ic255a_bus_step(struct bus *bus, enum bus_event event);
