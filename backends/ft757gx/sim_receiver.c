/* The simulated serial receiver: one buffer, no queue and no time-out. */
#include <string.h>

#include "backends/ft757gx/options.h"
#include "backends/ft757gx/sim.h"

#define PICKUP_DELAY (2 * MILLISECONDS)
#define UART_FIFO 2
#define BUFFER_OF_1_3 30
#define OVERFLOW_REACHES_STATUS 150

void sim_enter_mode(struct sim *sim, enum sim_cat cat)
{
    sim->cpu.cat = cat;
    sim->eeprom_writes++;
}

void sim_work(struct sim *sim, nanos duration)
{
    sim->cpu.busy_until = port_now(sim->port) + duration;
    sim->cpu.busy_unasked = false;
}

void sim_reply(struct sim *sim, nanos delay, const void *bytes, size_t count)
{
    memcpy(sim->cpu.reply, bytes, count);
    sim->cpu.reply_length = count;
    sim_after(sim, TIMER_REPLY, delay);
    sim_work(sim, delay + serial_time(ft757_serial(sim->cpu.baud), count));
}

void sim_send_reply(struct sim *sim)
{
    port_write(sim->port, sim->cpu.reply, sim->cpu.reply_length);
}

static bool is_held_up(const struct sim *sim)
{
    return sim->cpu.scanning || sim->key_held;
}

static bool run_command(struct sim *sim, size_t length)
{
    struct sim_cpu_state *cpu = &sim->cpu;

    if (cpu->leaving_kenwood) {
        cpu->leaving_kenwood = false;
        sim_enter_mode(sim, SIM_YAESU);
    }
    return cpu->cat == SIM_YAESU ? sim_run_frame(sim) : sim_run_kenwood(sim, length);
}

void sim_run_pending(struct sim *sim)
{
    struct sim_cpu_state *cpu = &sim->cpu;
    nanos free_at = cpu->stalled_until > cpu->busy_until ? cpu->stalled_until : cpu->busy_until;
    size_t length = cpu->pending_length;
    nanos ended_at = cpu->last_byte_at;

    if (length == 0 || is_held_up(sim))
        return;
    if (port_now(sim->port) < free_at) {
        cpu->due[TIMER_RUN] = free_at;
        return;
    }
    bool late = port_now(sim->port) > ended_at + 100 * MILLISECONDS;
    cpu->pending_length = 0;
    if (run_command(sim, length) && cpu->due[TIMER_REPLY] == NEVER && !sim_is(sim, CPU_STOCK))
        cpu->quiet_until = ended_at + (sim_is(sim, CPU_1_6) ? 40 : 30) * MILLISECONDS;
    cpu->busy_unasked = late;
}

static void complete_command(struct sim *sim)
{
    sim->cpu.pending_length = sim->cpu.received;
    sim->cpu.received = 0;
    sim_after(sim, TIMER_RUN, PICKUP_DELAY);
}

static void store(struct sim *sim, uint8_t byte)
{
    struct sim_cpu_state *cpu = &sim->cpu;
    size_t size = sim_is(sim, CPU_1_6) ? SIM_BUFFER : BUFFER_OF_1_3;

    if (cpu->received < size)
        cpu->buffer[cpu->received] = byte;
    else if (cpu->received == size)
        sim_violation(sim, "the command buffer overflowed");
    else if (cpu->received == OVERFLOW_REACHES_STATUS && sim_is(sim, CPU_1_6))
        cpu->corruption = byte | (byte == 0);
    cpu->received++;
}

static void take_frame_byte(struct sim *sim, uint8_t byte)
{
    if (byte == ';' && sim_is(sim, CPU_1_6)) {
        sim_enter_mode(sim, SIM_KENWOOD);
        sim->cpu.loses_next = true;
        complete_command(sim);
    } else if (sim->cpu.received == SIM_FRAME) {
        complete_command(sim);
    }
}

static void take_kenwood_byte(struct sim *sim, uint8_t byte)
{
    struct sim_cpu_state *cpu = &sim->cpu;

    if (byte == ';' && cpu->loses_next) {
        cpu->loses_next = false;
        cpu->received = 0;
    } else if (byte == ';') {
        complete_command(sim);
    } else if (sim_is(sim, CPU_1_6) && cpu->received == SIM_FRAME &&
               memcmp(cpu->buffer, "\0\0\0\0\5", SIM_FRAME) == 0) {
        cpu->loses_next = false;
        sim_enter_mode(sim, SIM_YAESU);
        complete_command(sim);
    }
}

/* Filler and probes may run straight on, as they mean nothing in either mode. */
static bool pending_matters(const struct sim *sim)
{
    const struct sim_cpu_state *cpu = &sim->cpu;
    uint8_t opcode = cpu->buffer[SIM_FRAME - 1];

    if (cpu->pending_length == 0 || is_held_up(sim) || cpu->busy_unasked)
        return false;
    if (cpu->cat == SIM_YAESU)
        return opcode < 0x20 || (opcode > 0x7F && opcode != 0xFF);
    return cpu->pending_length > 1 && cpu->buffer[0] != 'Z';
}

/* False if the byte is lost. */
static bool admit(struct sim *sim)
{
    struct sim_cpu_state *cpu = &sim->cpu;
    nanos now = port_now(sim->port);
    bool busy = now < cpu->busy_until;

    if (sim_is(sim, CPU_STOCK) && now - cpu->last_byte_at < sim->options->byte_gap) {
        sim_violation(sim, "bytes came too close together for the stock CPU");
        return false;
    }
    if (pending_matters(sim) || (busy && !cpu->busy_unasked) || now < cpu->quiet_until)
        sim_violation(sim, "a command came too soon after the last");
    cpu->quiet_until = 0;

    if (!sim_is(sim, CPU_1_3))
        return !busy && cpu->pending_length == 0;
    if (busy && cpu->cat == SIM_KENWOOD)
        return false; /* it is wiped with the command that is running */
    cpu->pending_length = 0;
    return true;
}

void sim_receive(struct sim *sim, uint8_t byte)
{
    struct sim_cpu_state *cpu = &sim->cpu;

    if (cpu->starting) {
        if (sim_is(sim, CPU_1_3) && cpu->received < UART_FIFO)
            store(sim, byte);
        return;
    }
    if (cpu->cb || !admit(sim))
        return;
    cpu->last_byte_at = port_now(sim->port);
    if (cpu->upload_left > 0) {
        cpu->upload_left--;
        sim->eeprom_writes++;
        return;
    }
    store(sim, byte);
    if (cpu->cat == SIM_YAESU)
        take_frame_byte(sim, byte);
    else
        take_kenwood_byte(sim, byte);
}
