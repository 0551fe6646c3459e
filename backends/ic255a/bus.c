/* Lines set in one call reach the pins in any order, so each step that depends on another has a
 * call of its own. Edges may be late, repeated or merged, so only fresh levels count. */
#include "backends/ic255a/bus.h"

#include "backends/ic255a/wiring.h"

#define ADDRESS_144_MHZ 0xCU

static const char *const position_names[] = {
    "the acknowledgement", "digit 1", "digit 2", "digit 3", "digit 4",
};

static bool dv_is_active(struct bus *bus)
{
    return port_read_lines(bus->port) & IC255A_DV;
}

static bool is_writing(const struct bus *bus)
{
    return bus->direction == BUS_WRITE && bus->position > 0;
}

static enum bus_progress wait_in(struct bus *bus, enum bus_state state, nanos duration)
{
    bus->state = state;
    port_wait(bus->port, duration);
    return BUS_UNDER_WAY;
}

static void drive(struct bus *bus, unsigned digit)
{
    port_set_lines(bus->port, IC255A_DATA_OUT, digit * IC255A_DB1_OUT);
    port_set_lines(bus->port, IC255A_DBC, IC255A_DBC);
}

/* RT goes first: with DBC low it would ask the radio to drive the bus. */
static void drop_strobes(struct bus *bus)
{
    port_set_lines(bus->port, IC255A_RT, 0);
    port_set_lines(bus->port, IC255A_DBC, 0);
}

static void release(struct bus *bus)
{
    drop_strobes(bus);
    port_set_lines(bus->port, IC255A_DATA_OUT, 0);
    port_set_deadline(bus->port, NEVER);
    bus->state = BUS_IDLE;
}

/* Failures */

static enum bus_progress fail_dv_stuck(struct bus *bus)
{
    outcome_set(&bus->failure, REASON_TIMEOUT,
                "DV is active though RT is low; check that the radio is on, and look for a "
                "missing or extra \"!\" on dv");
    return BUS_FAILED;
}

static enum bus_progress fail_no_dv(struct bus *bus)
{
    if (bus->position == 0)
        outcome_set(&bus->failure, REASON_TIMEOUT,
                    "DV did not answer the address; switch the radio on, check the dbc, rt, dv "
                    "and data_out lines, or try timing = long with a greater long_address");
    else
        outcome_set(&bus->failure, REASON_TIMEOUT,
                    "DV did not come for %s of a %s; check the rt and dv lines, or raise "
                    "dv_timeout",
                    position_names[bus->position], is_writing(bus) ? "write" : "read");
    return BUS_FAILED;
}

static enum bus_progress fail_no_release(struct bus *bus)
{
    outcome_set(&bus->failure, REASON_TIMEOUT,
                "DV stayed active after %s of a %s; check the rt line and the pull-up on dv, or "
                "raise dv_timeout",
                position_names[bus->position], bus->direction == BUS_WRITE ? "write" : "read");
    return BUS_FAILED;
}

static enum bus_progress fail_acknowledgement(struct bus *bus)
{
    outcome_set(&bus->failure, REASON_RADIO_FAULT,
                "the radio acknowledged with 0x%X, not 0x%X; check the order of data_in "
                "(DB1 DB2 DB4 DB8) and each \"!\" on it",
                bus->acknowledgement, ADDRESS_144_MHZ);
    return BUS_FAILED;
}

/* Steps */

static enum bus_progress send_address(struct bus *bus)
{
    drive(bus, ADDRESS_144_MHZ);
    return wait_in(bus, BUS_ADDRESSING, bus->waits.address);
}

/* The address outlasts DBC by half the gap, so that slow buffers never show the radio another. */
static enum bus_progress end_address(struct bus *bus)
{
    port_set_lines(bus->port, IC255A_DBC, 0);
    bus->gap_ends = port_now(bus->port) + bus->waits.gap;
    return wait_in(bus, BUS_HOLDING, bus->waits.gap / 2);
}

static enum bus_progress clear_address(struct bus *bus)
{
    port_set_lines(bus->port, IC255A_DATA_OUT, 0);
    return wait_in(bus, BUS_SETTLING, bus->gap_ends - port_now(bus->port));
}

static enum bus_progress raise_rt(struct bus *bus)
{
    if (dv_is_active(bus))
        return fail_dv_stuck(bus);
    port_set_lines(bus->port, IC255A_RT, IC255A_RT);
    return wait_in(bus, BUS_AWAIT_DV, bus->dv_timeout);
}

static enum bus_progress take_answer(struct bus *bus)
{
    /* Inputs are read one by one: the reading that showed DV may hold older data. */
    line_mask lines = port_read_lines(bus->port);
    uint8_t digit = (uint8_t)((lines & IC255A_DATA_IN) / IC255A_DB1_IN);

    if (!(lines & IC255A_DV))
        return fail_no_dv(bus);
    if (bus->position == 0)
        bus->acknowledgement = digit;
    else if (bus->direction == BUS_READ)
        bus->digits[bus->position - 1] = digit;
    drop_strobes(bus);
    return wait_in(bus, BUS_AWAIT_RELEASE, bus->dv_timeout);
}

static enum bus_progress next_digit(struct bus *bus)
{
    if (bus->acknowledgement != ADDRESS_144_MHZ)
        return fail_acknowledgement(bus);
    if (bus->position == BUS_DIGITS)
        return BUS_DONE;
    bus->position++;
    if (bus->direction == BUS_READ)
        return raise_rt(bus);
    drive(bus, bus->digits[bus->position - 1]);
    return wait_in(bus, BUS_SETTLING, bus->waits.setup);
}

/* A state ends at its deadline, or when DV reaches a level; then the deadline is a time-out. */
static const struct {
    enum { UNTIL_DEADLINE, UNTIL_DV_ACTIVE, UNTIL_DV_IDLE } until;
    enum bus_progress (*proceed)(struct bus *bus);
    enum bus_progress (*time_out)(struct bus *bus);
} steps[] = {
    [BUS_AWAIT_FREE] = { UNTIL_DV_IDLE, send_address, fail_dv_stuck },
    [BUS_ADDRESSING] = { UNTIL_DEADLINE, end_address, NULL },
    [BUS_HOLDING] = { UNTIL_DEADLINE, clear_address, NULL },
    [BUS_SETTLING] = { UNTIL_DEADLINE, raise_rt, NULL },
    [BUS_AWAIT_DV] = { UNTIL_DV_ACTIVE, take_answer, fail_no_dv },
    [BUS_AWAIT_RELEASE] = { UNTIL_DV_IDLE, next_digit, fail_no_release },
};

static enum bus_progress advance(struct bus *bus, enum bus_event event)
{
    if (steps[bus->state].until == UNTIL_DEADLINE)
        return event == BUS_DEADLINE ? steps[bus->state].proceed(bus) : BUS_UNDER_WAY;
    if (dv_is_active(bus) == (steps[bus->state].until == UNTIL_DV_ACTIVE))
        return steps[bus->state].proceed(bus);
    return event == BUS_DEADLINE ? steps[bus->state].time_out(bus) : BUS_UNDER_WAY;
}

enum bus_progress ic255a_bus_step(struct bus *bus, enum bus_event event)
{
    enum bus_progress progress = advance(bus, event);

    if (progress != BUS_UNDER_WAY)
        release(bus);
    return progress;
}

void ic255a_bus_begin(struct bus *bus)
{
    bus->position = 0;
    if (dv_is_active(bus))
        wait_in(bus, BUS_AWAIT_FREE, bus->dv_timeout);
    else
        send_address(bus);
}
