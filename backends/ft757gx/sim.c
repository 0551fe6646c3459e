/* The simulator's settings, its power and its timers. */
#include "backends/ft757gx/sim.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "backends/ft757gx/options.h"

#define GREETING_BEFORE_START (450 * MILLISECONDS)
#define GREETING_BAUD 4800

#define AT(field) offsetof(struct sim_options, field)

static const char *const cpu_names[] = { "stock", "1.3", "1.6", NULL };
static const char *const cat_names[] = { "yaesu", "kenwood", NULL };
static const char *const loader_names[] = { "auto", "1.0", "0.4", NULL };
static const char *const ram_names[] = { "benign", "00", "ff", NULL };

static const struct setting setting_rows[] = {
    { "cpu", SETTING_CHOICE, AT(cpu), "stock", .choices = cpu_names,
      .help = "the stock CPU, or the version of an FTPLUS" },
    { "cat", SETTING_CHOICE, AT(cat), "yaesu", .choices = cat_names,
      .help = "the mode that an FTPLUS is in at first" },
    { "baud", SETTING_CHOICE, AT(baud), "4800", .choices = ft757_bauds,
      .help = "the rate saved in an FTPLUS" },
    { "wideband", SETTING_BOOL, AT(wideband), "yes",
      .help = "the wideband switch; with it off, CAT PTT chatters on 1.6" },
    { "freq", SETTING_FREQ, AT(freq), "14074000", 500 * KHZ, 29999990 * HZ,
      .help = "where both VFOs and all memories start" },
    { "ram", SETTING_CHOICE, AT(ram), "benign", .choices = ram_names,
      .help = "1.3's RAM at power-on: with 00 only 3-byte commands work, with ff it starts keyed" },
    { "byte_gap", SETTING_DURATION, AT(byte_gap), "20", 0, 500 * MILLISECONDS, MILLISECONDS,
      .help = "the stock CPU drops a byte that comes sooner than this after the last" },
    { "ptt_lag", SETTING_DURATION, AT(ptt_lag), "10", MILLISECONDS, 100 * MILLISECONDS,
      MILLISECONDS, .help = "how long each pulse lasts when CAT PTT chatters" },
    { "loader", SETTING_CHOICE, AT(loader), "auto", .choices = loader_names,
      .help = "the FTPLUS bootloader; auto is 1.0 with firmware 1.3, and 0.4 with 1.6" },
    { 0 },
};

static void suit_driver(void *settings, const void *driver_settings)
{
    struct sim_options *options = settings;
    const struct ft757_options *driver = driver_settings;

    if (driver->cat != CAT_YAESU)
        options->cpu = driver->firmware == FIRMWARE_1_3 ? CPU_1_3 : CPU_1_6;
    options->cat = driver->cat == CAT_KENWOOD ? SIM_KENWOOD : SIM_YAESU;
    options->baud = driver->baud;
    if (options->byte_gap > driver->byte_gap / 2)
        options->byte_gap = driver->byte_gap / 2;
}

bool sim_is(const struct sim *sim, enum sim_cpu cpu)
{
    return sim->options->cpu == cpu;
}

void sim_after(struct sim *sim, enum sim_timer timer, nanos delay)
{
    sim->cpu.due[timer] = port_now(sim->port) + delay;
}

void sim_violation(struct sim *sim, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    vsnprintf(sim->last_violation, sizeof sim->last_violation, format, args);
    va_end(args);
    sim->violations++;
}

/* Power */

void sim_erase_eeprom(struct sim *sim, int32_t hz)
{
    struct sim_eeprom *eeprom = &sim->eeprom;

    *eeprom = (struct sim_eeprom){ .vfo = { hz, hz },
                                   .tuned = hz,
                                   .cat = eeprom->cat,
                                   .baud = eeprom->baud,
                                   .mode = '1',
                                   .configured = { '0', '1', '0', '4', '1', '4' } };
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        eeprom->memory[i] = hz;
}

static void reset_cpu(struct sim *sim)
{
    const struct sim_eeprom *eeprom = &sim->eeprom;

    sim->cpu = (struct sim_cpu_state){
        .vfo = { eeprom->vfo[0], eeprom->vfo[1] },
        .active = eeprom->active,
        .stale_memory = eeprom->memory[0],
        .band = -1,
        .wideband = sim->options->wideband,
        .mode = sim_is(sim, CPU_1_3) ? eeprom->mode : '1',
        .cat = sim_is(sim, CPU_1_3) ? eeprom->cat : SIM_YAESU,
        .baud = eeprom->baud,
        .last_byte_at = port_now(sim->port) - SECONDS,
    };
    sim->cpu.vfo[eeprom->active] = eeprom->tuned;
    for (size_t i = 0; i < TIMER_COUNT; i++)
        sim->cpu.due[i] = NEVER;
}

void sim_restart(struct sim *sim, nanos duration)
{
    reset_cpu(sim);
    sim->cpu.starting = true;
    if (sim->half_written)
        return;
    sim_after(sim, TIMER_STARTED, duration);
    if (sim_is(sim, CPU_1_6))
        sim_after(sim, TIMER_GREETING, duration - GREETING_BEFORE_START);
}

static void restart(struct sim *sim)
{
    sim_restart(sim, (sim_is(sim, CPU_1_6) ? 580 : 200) * MILLISECONDS);
}

static void apply_ram(struct sim *sim)
{
    if (!sim_is(sim, CPU_1_3) || sim->cpu.cat != SIM_KENWOOD || sim->half_written)
        return;
    sim->cpu.short_commands_only = sim->ram == RAM_00;
    sim->cpu.ptt_request = sim->cpu.cat_ptt = sim->ram == RAM_FF;
}

void sim_power(struct sim *sim, bool on)
{
    if (on == sim->powered)
        return;
    sim->powered = on;
    reset_cpu(sim);
    if (on) {
        restart(sim);
        apply_ram(sim);
    }
}

static void greet(struct sim *sim)
{
    port_write(sim->port, "FTCFG;", 6);
}

static void finish_starting(struct sim *sim)
{
    sim->cpu.starting = false;
}

/* Events */

static void (*const timer_actions[TIMER_COUNT])(struct sim *sim) = {
    [TIMER_RUN] = sim_run_pending,     [TIMER_REPLY] = sim_send_reply,
    [TIMER_PTT_CYCLE] = sim_cycle_ptt, [TIMER_PTT_DROP] = sim_drop_ptt,
    [TIMER_SAVE] = sim_save,           [TIMER_AUTO_INFO] = sim_send_auto_info,
    [TIMER_RESTART] = restart,         [TIMER_GREETING] = greet,
    [TIMER_STARTED] = finish_starting, [TIMER_LOADER] = sim_loader_timer,
};

static size_t next_timer(const struct sim *sim)
{
    size_t next = 0;

    for (size_t i = 1; i < TIMER_COUNT; i++) {
        if (sim->cpu.due[i] < sim->cpu.due[next])
            next = i;
    }
    return next;
}

void sim_settle(struct sim *sim)
{
    sim_update_transmitter(sim);
    port_set_deadline(sim->port, sim->cpu.due[next_timer(sim)]);
}

static void on_deadline(void *machine)
{
    struct sim *sim = machine;
    size_t timer;

    while (sim->cpu.due[timer = next_timer(sim)] <= port_now(sim->port)) {
        sim->cpu.due[timer] = NEVER;
        timer_actions[timer](sim);
        sim_update_transmitter(sim);
    }
    sim_settle(sim);
}

static void on_bytes(void *machine, const uint8_t *bytes, size_t count)
{
    struct sim *sim = machine;

    on_deadline(sim); /* on a real clock, the timer may be later than the bytes */
    for (size_t i = 0; i < count && sim->powered; i++)
        (sim->cpu.loader.stage == LOADER_ABSENT ? sim_receive : sim_loader_receive)(sim, bytes[i]);
    sim_settle(sim);
}

static void on_lines(void *machine, line_mask active)
{
    struct sim *sim = machine;

    sim->ptt_line = active & LINE_PTT;
    sim_settle(sim);
}

static void *create(struct port *port, const void *settings)
{
    const struct sim_options *options = settings;
    struct sim *sim = must_alloc(sizeof *sim);

    *sim = (struct sim){ .port = port, .options = options, .powered = true, .ram = options->ram };
    sim->eeprom.cat = sim_is(sim, CPU_STOCK) ? SIM_YAESU : options->cat;
    sim->eeprom.baud = options->baud;
    memset(sim->flash, 0xFF, sizeof sim->flash);
    sim_erase_eeprom(sim, (int32_t)(options->freq / (10 * HZ) * 10));
    reset_cpu(sim);
    sim->cpu.cat = sim->eeprom.cat;
    apply_ram(sim);
    sim->transmitting = sim->cpu.cat_ptt;
    sim->keyings = sim->transmitting;
    return sim;
}

static struct serial_format serial(const void *machine)
{
    const struct sim *sim = machine;

    if (sim->cpu.loader.stage != LOADER_ABSENT)
        return sim_loader_serial(sim);
    if (sim_is(sim, CPU_STOCK) || (sim_is(sim, CPU_1_6) && sim->cpu.starting))
        return (struct serial_format){ GREETING_BAUD, 2 };
    return ft757_serial(sim->cpu.baud);
}

static void observe(const void *machine, struct sim_view *view)
{
    const struct sim *sim = machine;

    *view = (struct sim_view){ .freq = sim_tuned(sim) * HZ,
                               .transmitting = sim->transmitting,
                               .keyings = sim->keyings,
                               .tunings = sim->tunings,
                               .eeprom_writes = sim->eeprom_writes,
                               .violations = sim->violations };
    string_copy(view->last_violation, sizeof view->last_violation, sim->last_violation);
}

const struct simulator ft757_simulator = {
    .settings = { setting_rows, sizeof(struct sim_options) },
    .suit_driver = suit_driver,
    .create = create,
    .serial = serial,
    .observe = observe,
    .controls = ft757_sim_controls,
    .common_lines = LINE_PTT,
    .events = { .bytes = on_bytes, .lines = on_lines, .deadline = on_deadline },
};
