/* The simulated VFOs, memories and transmitter, whether the panel or CAT works them. */
#include <inttypes.h>

#include "backends/ft757gx/sim.h"

#define PTT_CYCLE (105 * MILLISECONDS)
#define STOCK_CHANNELS 8

static const int32_t band_starts[SIM_BANDS] = { 1000000,  1800000,  3500000,  7000000,  10100000,
                                                14000000, 18000000, 21000000, 24000000, 28000000 };

static const int32_t transmit_khz[][2] = { { 1500, 2000 },   { 3500, 4000 },   { 7000, 7500 },
                                           { 10000, 10500 }, { 14000, 14500 }, { 18000, 18500 },
                                           { 21000, 21500 }, { 24000, 25500 }, { 28000, 30000 } };

/* Tuning */

int sim_vfo_in_use(const struct sim *sim)
{
    return sim->cpu.active ^ (sim->cpu.split && sim->transmitting);
}

int32_t sim_tuned(const struct sim *sim)
{
    if (sim->cpu.cb)
        return 27185000;
    return sim->cpu.recalling ? sim->cpu.recalled : sim->cpu.vfo[sim_vfo_in_use(sim)];
}

void sim_note_change(struct sim *sim)
{
    if (sim_is(sim, CPU_1_6))
        sim_after(sim, TIMER_SAVE, 1400 * MILLISECONDS);
    else if (sim->cpu.due[TIMER_SAVE] == NEVER)
        sim_after(sim, TIMER_SAVE, 700 * MILLISECONDS);
}

void sim_tune(struct sim *sim, int32_t hz)
{
    sim->cpu.vfo[sim_vfo_in_use(sim)] = sim->cpu.recalled = hz;
    sim_note_change(sim);
}

void sim_note_cat_tuning(struct sim *sim, int32_t hz)
{
    sim->tunings++;
    if (hz < 500000 || hz > 29999990)
        sim_violation(sim, "%" PRId32 " Hz is out of range", hz);
    if (!sim->transmitting || sim_is(sim, CPU_STOCK))
        return;
    sim_violation(sim, "retuned while keyed");
    sim_drop_ptt(sim);
    sim_update_transmitter(sim);
    sim_request_ptt(sim, sim->cpu.ptt_request);
}

/* 1.3 loads both VFOs from its EEPROM, where the dial's changes are not. */
void sim_select_vfo(struct sim *sim, int vfo)
{
    if (sim_is(sim, CPU_1_3)) {
        sim->cpu.vfo[0] = sim->eeprom.vfo[0];
        sim->cpu.vfo[1] = sim->eeprom.vfo[1];
    }
    sim->eeprom_writes += sim->cpu.active != vfo;
    sim->cpu.active = vfo;
    sim->cpu.recalling = false;
    sim_note_change(sim);
}

void sim_toggle_vfo(struct sim *sim)
{
    if (!sim_is(sim, CPU_1_6))
        sim->eeprom.vfo[sim->cpu.active] = sim->cpu.vfo[sim->cpu.active];
    sim_select_vfo(sim, !sim->cpu.active);
}

void sim_toggle_split(struct sim *sim)
{
    sim->cpu.split = !sim->cpu.split;
    if (sim_is(sim, CPU_1_6))
        sim->cpu.clarifier = false;
}

void sim_toggle_clarifier(struct sim *sim)
{
    sim->cpu.clarifier = !sim->cpu.clarifier;
    if (sim_is(sim, CPU_1_6))
        sim->cpu.split = false;
}

void sim_toggle_recall(struct sim *sim)
{
    sim->cpu.recalling = !sim->cpu.recalling;
    sim->cpu.recalled = sim->eeprom.memory[sim->cpu.channel];
    sim->eeprom_writes++;
}

static int band_of(int32_t hz)
{
    int band = SIM_BANDS - 1;

    while (band > 0 && hz < band_starts[band])
        band--;
    return band;
}

/* 1.6 counts from the band that it last stepped to, and remembers where it left each one. */
static void step_band(struct sim *sim, int direction)
{
    struct sim_cpu_state *cpu = &sim->cpu;

    if (!sim_is(sim, CPU_1_6))
        cpu->band = band_of(sim_tuned(sim));
    else if (cpu->band < 0)
        cpu->band = band_of(7000000);
    if (sim_is(sim, CPU_1_6))
        cpu->band_freq[cpu->band] = sim_tuned(sim);
    cpu->band = (cpu->band + direction + SIM_BANDS) % SIM_BANDS;
    sim_tune(sim, cpu->band_freq[cpu->band] ? cpu->band_freq[cpu->band] : band_starts[cpu->band]);
}

void sim_step(struct sim *sim, int direction)
{
    int channels = sim_is(sim, CPU_STOCK) ? STOCK_CHANNELS : SIM_CHANNELS;
    int32_t stepped = sim_tuned(sim) + direction * 500000;

    if (sim->cpu.recalling) {
        sim->cpu.channel = (sim->cpu.channel + direction + channels) % channels;
        sim->cpu.recalled = sim->eeprom.memory[sim->cpu.channel];
    } else if (!sim->step_500k) {
        step_band(sim, direction);
    } else if (stepped >= 500000 && stepped < 30000000) {
        sim_tune(sim, stepped);
    }
}

/* The background save, during which the CPU runs no command. */
void sim_save(struct sim *sim)
{
    struct sim_eeprom *eeprom = &sim->eeprom;
    int32_t tuned = sim->cpu.vfo[sim->cpu.active];

    if (tuned != eeprom->tuned && !sim_is(sim, CPU_STOCK)) {
        sim->eeprom_writes += 4;
        sim->cpu.stalled_until =
            port_now(sim->port) + (sim_is(sim, CPU_1_6) ? 32 : 16) * MILLISECONDS;
    }
    eeprom->tuned = tuned;
    eeprom->active = sim->cpu.active;
    if (!sim_is(sim, CPU_1_3)) {
        eeprom->vfo[0] = sim->cpu.vfo[0];
        eeprom->vfo[1] = sim->cpu.vfo[1];
    }
}

/* Transmitting */

static void await_ptt_cycle(struct sim *sim)
{
    sim_after(sim, TIMER_PTT_CYCLE, PTT_CYCLE - port_now(sim->port) % PTT_CYCLE);
}

void sim_request_ptt(struct sim *sim, bool on)
{
    sim->cpu.ptt_request = on;
    if (sim_is(sim, CPU_1_6))
        await_ptt_cycle(sim);
    else
        sim->cpu.cat_ptt = on;
}

/* 1.6 serves CAT PTT once in each display cycle, and may let go as soon as it senses transmit. */
void sim_cycle_ptt(struct sim *sim)
{
    sim->cpu.cat_ptt = sim->cpu.ptt_request;
    if (!sim->cpu.ptt_request)
        return;
    await_ptt_cycle(sim);
    if (!sim->cpu.wideband || sim->cpu.split)
        sim_after(sim, TIMER_PTT_DROP, sim->options->ptt_lag);
}

void sim_drop_ptt(struct sim *sim)
{
    sim->cpu.cat_ptt = false;
}

static bool may_transmit(const struct sim *sim)
{
    int32_t hz = sim_tuned(sim);

    for (size_t i = 0; i < COUNT_OF(transmit_khz); i++) {
        if (hz >= transmit_khz[i][0] * 1000 && hz <= transmit_khz[i][1] * 1000)
            return true;
    }
    return sim->cpu.wideband;
}

void sim_update_transmitter(struct sim *sim)
{
    bool was_transmitting = sim->transmitting;

    sim->transmitting = sim->powered && (sim->cpu.cat_ptt || sim->ptt_line || sim->mox);
    if (sim->transmitting && !was_transmitting) {
        sim->keyings++;
        if (!sim->mox && !may_transmit(sim))
            sim_violation(sim, "keyed outside the transmit ranges");
    }
    bool hears = sim->powered && sim->signal && !sim->transmitting;
    port_set_lines(sim->port, LINE_TX_SENSE | LINE_DCD,
                   (sim->transmitting ? LINE_TX_SENSE : 0) | (hears ? LINE_DCD : 0));
}
