/* The simulated radio's Yaesu opcodes. */
#include <string.h>

#include "backends/ft757gx/sim.h"

#define ON_STOCK (1U << CPU_STOCK)
#define ON_1_3 (1U << CPU_1_3)
#define ON_1_6 (1U << CPU_1_6)
#define ON_FTPLUS (ON_1_3 | ON_1_6)
#define ON_ALL (ON_STOCK | ON_FTPLUS)

/* No CPU checks that a nibble is a digit. */
static int32_t two_digits(uint8_t byte)
{
    return (byte >> 4) * 10 + (byte & 0x0F);
}

static int32_t hz_lowest_first(const uint8_t *bytes)
{
    return two_digits(bytes[0]) * 10 + two_digits(bytes[1]) * 1000 + two_digits(bytes[2]) * 100000 +
           two_digits(bytes[3]) * 10000000;
}

static void take_freq(struct sim *sim, int32_t hz)
{
    sim_note_cat_tuning(sim, hz);
    if (sim_is(sim, CPU_1_6))
        sim_tune(sim, hz < 100000 ? 100000 : hz > 32000000 ? 32000000 : hz);
    else if (sim_is(sim, CPU_1_3))
        sim_tune(sim, hz < 500000 ? 31999900 : hz > 31999900 ? 500000 : hz);
    else if (hz >= 500000 && hz < 30000000)
        sim_tune(sim, hz);
}

static void set_freq(struct sim *sim)
{
    take_freq(sim, hz_lowest_first(sim->cpu.buffer));
}

static void set_freq_highest_first(struct sim *sim)
{
    const uint8_t *bytes = sim->cpu.buffer;

    take_freq(sim, two_digits(bytes[0]) * 1000000 + two_digits(bytes[1]) * 10000 +
                       two_digits(bytes[2]) * 100 + (bytes[3] >> 4) * 10);
}

static void write_memory(struct sim *sim, int channel, int32_t hz)
{
    sim->eeprom.memory[channel] = hz;
    sim->eeprom_writes += 4;
}

/* 1.3 stores what it last saved, and goes back to it. */
static void vfo_to_memory(struct sim *sim)
{
    if (sim_is(sim, CPU_1_3) && sim->eeprom.tuned != sim_tuned(sim)) {
        sim_violation(sim, "stored a frequency before 1.3 had saved it");
        sim_tune(sim, sim->eeprom.tuned);
    }
    write_memory(sim, sim->cpu.channel, sim_tuned(sim));
}

static void memory_to_vfo(struct sim *sim)
{
    sim_tune(sim, sim->eeprom.memory[sim->cpu.channel]);
}

static void swap_with_memory(struct sim *sim)
{
    int32_t tuned = sim_tuned(sim);

    if (sim_is(sim, CPU_1_6)) {
        sim_tune(sim, sim->cpu.stale_memory);
        sim->cpu.stale_memory = tuned;
    } else {
        memory_to_vfo(sim);
        write_memory(sim, sim->cpu.channel, tuned);
    }
}

static void store_in_channel(struct sim *sim)
{
    write_memory(sim, sim->cpu.buffer[SIM_FRAME - 1] & 0x0F, hz_lowest_first(sim->cpu.buffer));
}

static void toggle_lock(struct sim *sim)
{
    sim->cpu.locked = !sim->cpu.locked;
}

static void step_up(struct sim *sim)
{
    sim_step(sim, 1);
}

static void step_down(struct sim *sim)
{
    sim_step(sim, -1);
}

static void set_dial_speeds(struct sim *sim)
{
    memcpy(sim->eeprom.dial_speeds, sim->cpu.buffer, sizeof sim->eeprom.dial_speeds);
    sim->eeprom_writes++;
    sim_restart(sim, 1020 * MILLISECONDS);
}

static void toggle_wideband(struct sim *sim)
{
    sim->cpu.wideband = !sim->cpu.wideband;
}

static void enter_cb(struct sim *sim)
{
    sim->cpu.cb = sim->cpu.wideband;
}

static void reset_eeprom(struct sim *sim)
{
    sim_erase_eeprom(sim, 7000000);
    sim->eeprom_writes += sim_is(sim, CPU_1_6) ? 338 : 24;
    sim_restart(sim, (sim_is(sim, CPU_1_6) ? 1960 : 560) * MILLISECONDS);
}

static void restart(struct sim *sim)
{
    sim_after(sim, TIMER_RESTART, 0);
}

static const struct opcode {
    uint8_t first, last;
    unsigned cpus;
    int ftplus_busy_ms;
    void (*run)(struct sim *sim);
} opcodes[] = {
    { 0x01, 0x01, ON_ALL, 0, sim_toggle_split },
    { 0x02, 0x02, ON_ALL, 0, sim_toggle_recall },
    { 0x03, 0x03, ON_ALL, 500, vfo_to_memory },
    { 0x04, 0x04, ON_ALL, 0, toggle_lock },
    { 0x05, 0x05, ON_ALL, 6, sim_toggle_vfo },
    { 0x06, 0x06, ON_ALL, 500, memory_to_vfo },
    { 0x07, 0x07, ON_ALL, 0, step_up },
    { 0x08, 0x08, ON_ALL, 0, step_down },
    { 0x09, 0x09, ON_ALL, 0, sim_toggle_clarifier },
    { 0x0A, 0x0A, ON_ALL, 0, set_freq },
    { 0x0B, 0x0B, ON_ALL, 560, swap_with_memory },
    { 0x0F, 0x0F, ON_FTPLUS, 0, set_freq_highest_first },
    { 0xE0, 0xEE, ON_1_3, 600, store_in_channel },
    { 0xFB, 0xFB, ON_1_3, 0, set_dial_speeds },
    { 0xFC, 0xFC, ON_FTPLUS, 0, toggle_wideband },
    { 0xFD, 0xFD, ON_1_3, 0, enter_cb },
    { 0xFE, 0xFE, ON_FTPLUS, 0, reset_eeprom },
    { 0xFF, 0xFF, ON_FTPLUS, 0, restart },
};

bool sim_run_frame(struct sim *sim)
{
    uint8_t code = sim->cpu.buffer[SIM_FRAME - 1];

    for (const struct opcode *row = opcodes; row < opcodes + COUNT_OF(opcodes); row++) {
        if (code < row->first || code > row->last || !(row->cpus & (1U << sim->options->cpu)))
            continue;
        if (!sim_is(sim, CPU_STOCK))
            sim_work(sim, row->ftplus_busy_ms * MILLISECONDS);
        row->run(sim);
        return true;
    }
    if (sim_is(sim, CPU_STOCK))
        sim_violation(sim, "the stock CPU has no opcode %02X", code);
    return false;
}
