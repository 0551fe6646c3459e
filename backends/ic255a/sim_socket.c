/* The radio's side of the bus. It acts on levels, so several lines may change at once. */
#include <stdlib.h>

#include "backends/ic255a/sim.h"
#include "backends/ic255a/wiring.h"

#define COMPUTER_BUS (IC255A_DBC | IC255A_DATA_OUT)
#define OWN_ADDRESS (IC255A_DBC | 0xCU * IC255A_DB1_OUT)
#define HANDSHAKES 5
#define HIDDEN_KHZ 140000
#define HANG_TIME (300 * MILLISECONDS)

bool ic255a_sim_can_tune(const struct ic255a_sim *sim, freq_t freq)
{
    return freq >= SIM_LOWEST_KHZ * KHZ && freq <= SIM_HIGHEST_KHZ * KHZ &&
           freq % sim->settings->step == 0;
}

void ic255a_socket_show_dv(struct ic255a_sim *sim)
{
    bool active = sim->dv_fault == SIM_DV_NORMAL ? sim->dv : sim->dv_fault == SIM_DV_STUCK;

    port_set_lines(sim->port, IC255A_DV, active ? IC255A_DV : 0);
}

/* The data always moves before DV does. */
static void show(struct ic255a_sim *sim, unsigned digit, bool dv)
{
    port_set_lines(sim->port, IC255A_DATA_IN, digit * IC255A_DB1_IN);
    sim->dv = dv;
    ic255a_socket_show_dv(sim);
}

void ic255a_socket_reset(struct ic255a_sim *sim)
{
    sim->state = SOCKET_IDLE;
    port_set_deadline(sim->port, NEVER);
    show(sim, 0, false);
}

/* A violation ends the transaction, and nothing of it takes effect. */
static void violate(struct ic255a_sim *sim, const char *what)
{
    if (!sim->excused) {
        sim->view.violations++;
        string_copy(sim->view.last_violation, sizeof sim->view.last_violation, what);
    }
    ic255a_socket_reset(sim);
}

static const struct sim_needs *needs(const struct ic255a_sim *sim)
{
    return &sim->settings->needs[sim->cpu];
}

static nanos bus_age(const struct ic255a_sim *sim)
{
    return port_now(sim->port) - sim->bus_changed;
}

static void await_computer(struct ic255a_sim *sim, enum socket_state state)
{
    sim->state = state;
    if (sim->settings->patience > 0)
        port_wait(sim->port, sim->settings->patience);
    else
        port_set_deadline(sim->port, NEVER);
}

static void think(struct ic255a_sim *sim, enum socket_state state)
{
    int dv_change = 2 * sim->handshakes + (state == SOCKET_ANSWERING ? 1 : 2);
    bool hangs = dv_change == sim->hang_at;

    sim->state = hangs ? SOCKET_HUNG : state;
    sim->excused = sim->excused || hangs;
    port_wait(sim->port, hangs ? HANG_TIME : sim->handshake);
}

/* The address */

static bool address_has_ended(const struct ic255a_sim *sim, line_mask before)
{
    return (before & (COMPUTER_BUS | IC255A_RT)) == OWN_ADDRESS &&
           (sim->seen & COMPUTER_BUS) != OWN_ADDRESS && bus_age(sim) >= needs(sim)->address &&
           (sim->state == SOCKET_IDLE || !(sim->seen & IC255A_DBC));
}

static void take_address(struct ic255a_sim *sim)
{
    if (sim->state != SOCKET_IDLE && sim->settings->patience > 0)
        violate(sim, "a new address came before the radio had given up the last transaction");
    ic255a_socket_reset(sim);
    sim->excused = false;
    if ((sim->seen & IC255A_DBC) && needs(sim)->setup > 0) {
        violate(sim, "the address changed before DBC fell");
        return;
    }
    sim->handshakes = 0;
    sim->writing = false;
    sim->written_khz = 0;
    if (sim->garbage[0])
        string_copy(sim->answer, sizeof sim->answer, sim->garbage);
    else
        string_format(sim->answer, sizeof sim->answer, "C%04d",
                      (int)(sim->view.freq / KHZ - HIDDEN_KHZ));
    await_computer(sim, SOCKET_AWAIT_RT);
}

/* Digits */

static void take_frequency(struct ic255a_sim *sim)
{
    freq_t freq = (HIDDEN_KHZ + sim->written_khz) * KHZ;
    bool locked = sim->view.transmitting && !sim->settings->retune_keyed;

    if (!ic255a_sim_can_tune(sim, freq)) {
        violate(sim, "the frequency written is out of range or off the step");
    } else if (locked && (sim->seen & LINE_PTT)) {
        violate(sim, "a frequency was written while PTT was active");
    } else if (!locked && !sim->ignores_writes) {
        sim->view.freq = freq;
        sim->view.tunings++;
    }
}

static void take_digit(struct ic255a_sim *sim)
{
    int digit = (int)((sim->seen & IC255A_DATA_OUT) / IC255A_DB1_OUT);

    if (digit > 9) {
        violate(sim, "a digit written is not decimal");
        return;
    }
    show(sim, 0, true);
    sim->written_khz = sim->written_khz * 10 + digit;
    if (sim->handshakes == HANDSHAKES - 1)
        take_frequency(sim);
}

static void give_digit(struct ic255a_sim *sim)
{
    const char hex[] = { sim->answer[sim->handshakes], '\0' };

    if (sim->seen & COMPUTER_BUS)
        violate(sim, "bus contention: DBC or a data output was high for a read");
    else
        show(sim, (unsigned)strtoul(hex, NULL, 16), true);
}

/* `rested` is how long DBC and the data had been still when RT rose. */
static void take_rt(struct ic255a_sim *sim, nanos rested)
{
    bool offered = sim->seen & IC255A_DBC;

    if (sim->handshakes == 1)
        sim->writing = offered;
    if (offered != sim->writing)
        violate(sim, sim->handshakes == 0 ? "bus contention: DBC was high for the acknowledgement"
                                          : "reads and writes were mixed in one transaction");
    else if ((offered || sim->handshakes == 0) && rested < needs(sim)->setup)
        violate(sim, "RT rose before the set-up time had passed");
    else
        think(sim, SOCKET_ANSWERING);
}

/* RT is high, or the radio has yet to let go of the bus. */
static void watch_handshake(struct ic255a_sim *sim, line_mask changed)
{
    bool rt = sim->seen & IC255A_RT;
    line_mask must_hold = sim->dv ? IC255A_DATA_OUT : COMPUTER_BUS;

    if (!sim->writing && sim->dv && (sim->seen & COMPUTER_BUS))
        violate(sim, "bus contention: the computer drove the bus while the radio did");
    else if (sim->state == SOCKET_RELEASING && rt)
        violate(sim, "RT rose before DV was released");
    else if (sim->writing && rt && (changed & must_hold) && needs(sim)->setup > 0)
        violate(sim, "the digit changed while RT was high");
    else if (sim->state == SOCKET_ANSWERING && !rt)
        await_computer(sim, SOCKET_AWAIT_RT);
    else if (sim->state == SOCKET_AWAIT_RT_LOW && !rt)
        think(sim, SOCKET_RELEASING);
}

void ic255a_socket_lines(struct ic255a_sim *sim, line_mask active)
{
    line_mask before = sim->seen;
    line_mask changed = before ^ active;

    sim->seen = active;
    if (!sim->powered)
        return;
    if (address_has_ended(sim, before))
        take_address(sim);
    /* The address may linger on the data lines: the gap counts from DBC. */
    if ((changed & IC255A_DBC) || ((changed & IC255A_DATA_OUT) && (active & IC255A_DBC)))
        sim->bus_changed = port_now(sim->port);

    if (sim->state == SOCKET_IDLE || sim->state == SOCKET_HUNG)
        return;
    if (sim->state != SOCKET_AWAIT_RT)
        watch_handshake(sim, changed);
    else if (active & IC255A_RT)
        take_rt(sim, bus_age(sim));
}

void ic255a_socket_deadline(struct ic255a_sim *sim)
{
    if (sim->state == SOCKET_ANSWERING) {
        await_computer(sim, SOCKET_AWAIT_RT_LOW);
        if (sim->writing)
            take_digit(sim);
        else
            give_digit(sim);
    } else if (sim->state == SOCKET_RELEASING && ++sim->handshakes < HANDSHAKES) {
        show(sim, 0, false);
        await_computer(sim, SOCKET_AWAIT_RT);
    } else {
        ic255a_socket_reset(sim);
    }
}
