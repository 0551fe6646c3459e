#include "backends/ic255a/sim.h"

#include <string.h>

#include "backends/ic255a/driver.h"
#include "backends/sim_argument.h"

#define START_FREQ (145500 * KHZ)

static const char *const cpu_names[] = { "fast", "slow", NULL };
static const char *const dv_names[] = { "normal", "stuck", "dead", NULL };

#define AT(member) offsetof(struct ic255a_sim_settings, member)
#define TIME_ROW(name, member, usual, text)                                                 \
    {                                                                                       \
        .key = (name), .kind = SETTING_DURATION, .offset = AT(member), .fallback = (usual), \
        .max = 60 * SECONDS, .unit = MILLISECONDS, .help = (text)                           \
    }

static const struct setting rows[] = {
    { .key = "cpu",
      .kind = SETTING_CHOICE,
      .offset = AT(cpu),
      .fallback = "fast",
      .choices = cpu_names,
      .help = "A slow radio misses a short address." },
    TIME_ROW("fast_address", needs[SIM_CPU_FAST].address, "1",
             "The shortest address that a fast radio sees."),
    TIME_ROW("fast_setup", needs[SIM_CPU_FAST].setup, "1",
             "The rest that a fast radio needs before RT; 0 for none."),
    TIME_ROW("slow_address", needs[SIM_CPU_SLOW].address, "40",
             "The shortest address that a slow radio sees."),
    TIME_ROW("slow_setup", needs[SIM_CPU_SLOW].setup, "20",
             "The rest that a slow radio needs before RT; 0 for none."),
    TIME_ROW("handshake", handshake, "0.1", "How long DV takes to follow RT."),
    TIME_ROW("patience", patience, "200",
             "When a transaction is given up; 0 waits for the next address."),
    { .key = "step",
      .kind = SETTING_FREQ,
      .offset = AT(step),
      .fallback = "5000",
      .min = 1 * KHZ,
      .max = 100 * KHZ,
      .help = "The tuning step." },
    { .key = "retune_keyed",
      .kind = SETTING_BOOL,
      .offset = AT(retune_keyed),
      .fallback = "yes",
      .help = "Whether it takes a frequency while it transmits." },
    { .key = "carrier",
      .kind = SETTING_FREQ,
      .offset = AT(carrier),
      .fallback = "0",
      .max = SIM_HIGHEST_KHZ * KHZ,
      .help = "A frequency that has a signal from the start; 0 for none." },
    { 0 },
};

static void lower_needs(struct sim_needs *needs, const struct bus_waits *waits)
{
    nanos rest = waits->gap < waits->setup ? waits->gap : waits->setup;

    if (needs->address > waits->address)
        needs->address = waits->address;
    if (needs->setup > rest)
        needs->setup = rest;
}

static void suit_driver(void *settings, const void *driver_settings)
{
    struct ic255a_sim_settings *sim = settings;
    const struct ic255a_settings *driver = driver_settings;
    const struct bus_waits *waits = &driver->long_waits;

    sim->cpu = driver->timing == IC255A_TIMING_LONG ? SIM_CPU_SLOW : SIM_CPU_FAST;
    lower_needs(&sim->needs[SIM_CPU_FAST], &driver->short_waits);
    lower_needs(&sim->needs[SIM_CPU_SLOW], waits);
    if (sim->patience >= driver->recovery || sim->patience <= waits->gap + waits->setup)
        sim->patience = 0;
    sim->step = driver->step;
    sim->retune_keyed = driver->retune_keyed;
}

/* Transmitter and squelch */

static size_t find_signal(const struct ic255a_sim *sim, freq_t freq)
{
    size_t i = 0;

    while (i < sim->signal_count && sim->signals[i] != freq)
        i++;
    return i;
}

static void refresh(struct ic255a_sim *sim)
{
    bool transmitting = sim->powered && (sim->mic || (sim->seen & LINE_PTT));
    bool on_air = sim->signal || find_signal(sim, sim->view.freq) < sim->signal_count;
    bool hears = sim->powered && !transmitting && on_air;

    if (transmitting && !sim->view.transmitting)
        sim->view.keyings++;
    sim->view.transmitting = transmitting;
    port_set_lines(sim->port, LINE_DCD | LINE_TX_SENSE,
                   (hears ? LINE_DCD : 0) | (transmitting ? LINE_TX_SENSE : 0));
}

/* Controls */

static bool flip(struct ic255a_sim *sim, bool *toggle, const char *argument,
                 struct outcome *outcome)
{
    if (!sim_parse_switch(argument, toggle, outcome))
        return false;
    refresh(sim);
    return true;
}

static bool parse_channel(const struct ic255a_sim *sim, const char *argument, freq_t *freq,
                          struct outcome *outcome)
{
    if (decimal_parse(argument, HZ, freq) && ic255a_sim_can_tune(sim, *freq))
        return true;
    return outcome_fail(outcome, REASON_INVALID,
                        "give Hz from %d000 to %d000 in steps of %s, not \"%s\"", SIM_LOWEST_KHZ,
                        SIM_HIGHEST_KHZ, freq_in_hz(sim->settings->step).text, argument);
}

static bool control_power(void *simulator, const char *argument, struct outcome *outcome)
{
    struct ic255a_sim *sim = simulator;
    bool was_powered = sim->powered;

    if (!flip(sim, &sim->powered, argument, outcome))
        return false;
    if (sim->powered != was_powered) {
        sim->bus_changed = port_now(sim->port);
        ic255a_socket_reset(sim);
    }
    return true;
}

static bool control_dial(void *simulator, const char *argument, struct outcome *outcome)
{
    struct ic255a_sim *sim = simulator;
    freq_t freq;

    if (!parse_channel(sim, argument, &freq, outcome))
        return false;
    sim->view.freq = freq;
    refresh(sim);
    return true;
}

static bool control_mic(void *sim, const char *argument, struct outcome *outcome)
{
    return flip(sim, &((struct ic255a_sim *)sim)->mic, argument, outcome);
}

static bool control_signal(void *sim, const char *argument, struct outcome *outcome)
{
    return flip(sim, &((struct ic255a_sim *)sim)->signal, argument, outcome);
}

static bool control_ignore_writes(void *sim, const char *argument, struct outcome *outcome)
{
    return flip(sim, &((struct ic255a_sim *)sim)->ignores_writes, argument, outcome);
}

static bool control_signal_at(void *simulator, const char *argument, struct outcome *outcome)
{
    struct ic255a_sim *sim = simulator;
    size_t length = strcspn(argument, " ");
    char hz[32];
    freq_t freq;
    bool on;

    string_format(hz, sizeof hz, "%.*s", (int)length, argument);
    if (!parse_channel(sim, hz, &freq, outcome) ||
        !sim_parse_switch(argument + length + strspn(argument + length, " "), &on, outcome))
        return false;
    size_t place = find_signal(sim, freq);
    if (on && place == SIM_SIGNALS_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "%d signals are on the air; turn one off first",
                            SIM_SIGNALS_MAX);
    if (on && place == sim->signal_count)
        sim->signals[sim->signal_count++] = freq;
    else if (!on && place < sim->signal_count)
        sim->signals[place] = sim->signals[--sim->signal_count];
    refresh(sim);
    return true;
}

/* A change in the middle of a transaction can make a correct driver look wrong. */
static bool upset(struct ic255a_sim *sim, const struct setting *row, const char *argument,
                  struct outcome *outcome)
{
    if (!setting_parse(row, argument, sim, outcome))
        return false;
    sim->excused = true;
    ic255a_socket_show_dv(sim);
    return true;
}

static bool control_cpu(void *sim, const char *argument, struct outcome *outcome)
{
    static const struct setting row = { "cpu", SETTING_CHOICE, offsetof(struct ic255a_sim, cpu),
                                        .choices = cpu_names };

    return upset(sim, &row, argument, outcome);
}

static bool control_dv(void *sim, const char *argument, struct outcome *outcome)
{
    static const struct setting row = { "dv", SETTING_CHOICE, offsetof(struct ic255a_sim, dv_fault),
                                        .choices = dv_names };

    return upset(sim, &row, argument, outcome);
}

static bool control_handshake(void *sim, const char *argument, struct outcome *outcome)
{
    static const struct setting row = { "handshake", SETTING_DURATION,
                                        offsetof(struct ic255a_sim, handshake), .max = 60 * SECONDS,
                                        .unit = MILLISECONDS };

    return upset(sim, &row, argument, outcome);
}

static bool control_hang(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_number(argument, 0, 10, &((struct ic255a_sim *)sim)->hang_at, outcome);
}

static bool control_garbage(void *simulator, const char *argument, struct outcome *outcome)
{
    struct ic255a_sim *sim = simulator;
    size_t digits = sizeof sim->garbage - 1;

    if (strcmp(argument, "off") == 0)
        argument = "";
    else if (strlen(argument) != digits || strspn(argument, "0123456789abcdefABCDEF") != digits)
        return outcome_fail(outcome, REASON_INVALID,
                            "give five hex digits such as C5F00, or off, not \"%s\"", argument);
    string_copy(sim->garbage, sizeof sim->garbage, argument);
    return true;
}

static const struct sim_control controls[] = {
    { "power", "on|off", "The power switch.", control_power },
    { "dial", "HZ", "Turns the dial.", control_dial },
    { "mic", "on|off", "The microphone's PTT button.", control_mic },
    { "signal", "on|off", "A signal on every frequency.", control_signal },
    { "signal-at", "HZ on|off", "A signal on one frequency.", control_signal_at },
    { "cpu", "fast|slow", "A slow radio misses a short address.", control_cpu },
    { "handshake", "MS", "How long DV takes to follow RT.", control_handshake },
    { "dv", "normal|stuck|dead", "Holds DV active, or idle.", control_dv },
    { "hang", "N", "Stalls before the Nth change of DV in each transaction; 0 ends it.",
      control_hang },
    { "garbage", "XXXXX|off", "Answers with this acknowledgement and four digits.",
      control_garbage },
    { "ignore-writes", "on|off", "Takes a frequency's digits but stays where it is.",
      control_ignore_writes },
    { 0 },
};

/* Events */

static void *create(struct port *port, const void *settings)
{
    struct ic255a_sim *sim = must_alloc(sizeof *sim);

    sim->port = port;
    sim->settings = settings;
    sim->cpu = sim->settings->cpu;
    sim->handshake = sim->settings->handshake;
    sim->powered = true;
    sim->view.freq = START_FREQ;
    if (sim->settings->carrier)
        sim->signals[sim->signal_count++] = sim->settings->carrier;
    return sim;
}

static void observe(const void *sim, struct sim_view *view)
{
    *view = ((const struct ic255a_sim *)sim)->view;
}

static void on_lines(void *sim, line_mask active)
{
    ic255a_socket_lines(sim, active);
    refresh(sim);
}

static void on_deadline(void *sim)
{
    ic255a_socket_deadline(sim);
    refresh(sim);
}

const struct simulator ic255a_simulator = {
    .settings = { rows, sizeof(struct ic255a_sim_settings) },
    .suit_driver = suit_driver,
    .create = create,
    .observe = observe,
    .controls = controls,
    .common_lines = LINE_PTT | LINE_DCD | LINE_TX_SENSE,
    .events = { .lines = on_lines, .deadline = on_deadline },
};
