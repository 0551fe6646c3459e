/* What a hand can do to the simulated radio. */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "backends/ft757gx/sim.h"
#include "backends/sim_argument.h"
#include "protocol/freq_spelling.h"

static bool settled(struct sim *sim)
{
    sim_after(sim, TIMER_RUN, 0); /* a command may have been waiting for the hand */
    sim_settle(sim);
    return true;
}

static bool is_powered(const struct sim *sim, struct outcome *outcome)
{
    return sim->powered || outcome_fail(outcome, REASON_OFFLINE, "the radio is off; try power on");
}

static bool set_power(void *sim, const char *argument, struct outcome *outcome)
{
    bool on;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    sim_power(sim, on);
    return settled(sim);
}

static bool start_loader(void *sim, const char *argument UNUSED, struct outcome *outcome)
{
    if (sim_is(sim, CPU_STOCK))
        return outcome_fail(outcome, REASON_UNSUPPORTED, "the stock CPU has no bootloader");
    sim_loader_start(sim);
    return settled(sim);
}

static bool refuse_lines(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_number(argument, 0, 1000, &((struct sim *)sim)->lines_to_refuse, outcome);
}

static bool check_flash(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim *sim = machine;
    char crc[12];

    string_format(crc, sizeof crc, "%08" PRIx32, sim_flash_crc(sim));
    port_log(sim->port, LOG_INFO, "the flash has CRC-32 %s", crc);
    return *argument == '\0' || strcasecmp(argument, crc) == 0 ||
           outcome_fail(outcome, REASON_RADIO_FAULT, "the flash has CRC-32 %s", crc);
}

static bool set_ram(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim_options options = { 0 };

    if (!setting_parse(settings_find(&ft757_simulator.settings, "ram"), argument, &options,
                       outcome))
        return false;
    ((struct sim *)machine)->ram = options.ram;
    return true;
}

static bool turn_dial(void *machine, const char *argument, struct outcome *outcome)
{
    struct sim *sim = machine;
    struct typed_freq typed;

    if (!is_powered(sim, outcome) || !freq_parse(argument, &typed, outcome))
        return false;
    freq_t freq = freq_round(typed.freq + (typed.has_sign ? sim_tuned(sim) * HZ : 0), 10 * HZ);
    if (freq < 500 * KHZ || freq >= 30 * MHZ)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE, "the dial covers 0.5 to 29.99999 MHz");
    if (sim->cpu.recalling)
        sim->cpu.recalled = (int32_t)(freq / HZ);
    else
        sim_tune(sim, (int32_t)(freq / HZ));
    return settled(sim);
}

static bool set_mox(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)sim)->mox, outcome) && settled(sim);
}

static bool set_signal(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)sim)->signal, outcome) && settled(sim);
}

static bool set_500k(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)sim)->step_500k, outcome);
}

static bool set_wideband(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)sim)->cpu.wideband, outcome);
}

static bool hold_key(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct sim *)sim)->key_held, outcome) && settled(sim);
}

static void toggle_scan(struct sim *sim)
{
    sim->cpu.scanning = !sim->cpu.scanning;
}

static void store(struct sim *sim)
{
    sim->eeprom.memory[sim->cpu.channel] = sim_tuned(sim);
    sim->eeprom_writes += 4;
}

static bool press(void *machine, const char *argument, struct outcome *outcome)
{
    static const struct {
        const char *name;
        void (*run)(struct sim *sim);
    } keys[] = {
        { "vfo", sim_toggle_vfo },
        { "split", sim_toggle_split },
        { "clar", sim_toggle_clarifier },
        { "mr", sim_toggle_recall },
        { "store", store },
        { "pms", toggle_scan },
    };

    if (!is_powered(machine, outcome))
        return false;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (strcmp(argument, keys[i].name) == 0) {
            keys[i].run(machine);
            return settled(machine);
        }
    }
    return outcome_fail(outcome, REASON_INVALID,
                        "there is no key \"%s\"; try vfo, split, clar, mr, store or pms", argument);
}

static bool show(void *machine, const char *argument UNUSED, struct outcome *outcome UNUSED)
{
    struct sim *sim = machine;
    const struct sim_cpu_state *cpu = &sim->cpu;

    port_log(sim->port, LOG_INFO, "VFO %c%s%s%s%s%s%s, %s mode, %u EEPROM writes",
             'A' + cpu->active, cpu->recalling ? ", memory recall" : "",
             cpu->split ? ", split" : "", cpu->clarifier ? ", clarifier" : "",
             cpu->locked ? ", dial locked" : "", cpu->wideband ? ", wideband" : "",
             cpu->cb ? ", CB" : "", cpu->cat == SIM_YAESU ? "Yaesu" : "Kenwood",
             sim->eeprom_writes);
    return true;
}

const struct sim_control ft757_sim_controls[] = {
    { "power", "on|off", "Work the power switch.", set_power },
    { "ram", "benign|00|ff", "Choose what 1.3 finds in its RAM at the next power-on.", set_ram },
    { "dial", "HZ", "Turn the dial to a frequency, or by a signed step.", turn_dial },
    { "mox", "on|off", "Key the radio by hand.", set_mox },
    { "key", "vfo|split|clar|mr|store|pms", "Press a key. PMS stalls CAT until pressed again.",
      press },
    { "hold", "on|off", "Hold a key down, which stalls CAT.", hold_key },
    { "500k", "on|off", "Make up and down step by 500 kHz and not by bands.", set_500k },
    { "wideband", "on|off", "Change wideband until the next restart.", set_wideband },
    { "squelch", "on|off", "Open the squelch with a signal, or close it.", set_signal },
    { "loader", "", "Switch off, and on again with PMS held: start the bootloader.", start_loader },
    { "refuse", "N", "Make the bootloader refuse its next N lines.", refuse_lines },
    { "flash", "[CRC]", "Log the CRC-32 of the 32 KiB flash, or compare it.", check_flash },
    { "panel", "", "Log the panel's state and the count of EEPROM writes.", show },
    { 0 },
};
