#include "backends/fe5680a/sim.h"

#include <math.h>

#include "backends/fe5680a/settings.h"
#include "backends/sim_argument.h"

/* What one count of the binary kind's offset does to its 10 MHz, as owners measure it. */
#define MICROHERTZ_A_COUNT 6.8

#define AT(member) offsetof(struct ruby_sim_settings, member)

static const char *const variant_names[] = { "programmable", "binary", NULL };
static const char *const line_end_names[] = { "cr", "lf", "crlf", NULL };

static const struct setting rows[] = {
    { "variant", SETTING_CHOICE, AT(variant), "programmable", .choices = variant_names,
      .help = "The binary kind gives a fixed 10 MHz and ignores S." },
    { "reference", SETTING_FREQ, AT(reference), "50255057.012932", 25 * MHZ, 125 * MHZ,
      .help = "The reference that it reports." },
    { "true_reference", SETTING_FREQ, AT(true_reference), "0", 0, 125 * MHZ,
      .help = "The reference that it really has; 0 for the same." },
    { "freq", SETTING_FREQ, AT(freq), "8388608.1306", 0, 20 * MHZ,
      .help = "It starts with the word nearest to this." },
    { "offset", SETTING_INT, AT(offset), "0", INT32_MIN, INT32_MAX,
      .help = "The offset that the binary kind starts with." },
    { "ok", SETTING_BOOL, AT(ok), "yes", .help = "Whether it answers F= and E." },
    { "echo", SETTING_BOOL, AT(echo), "no", .help = "Whether it echoes commands." },
    { "line_end", SETTING_CHOICE, AT(line_end), "cr", .choices = line_end_names,
      .help = "How its lines end." },
    { "low_digits", SETTING_BOOL, AT(low_digits), "no",
      .help = "Whether the last eight digits of its status are other than 0." },
    { "reply_delay", SETTING_DURATION, AT(reply_delay), "2", 0, 60 * SECONDS, MILLISECONDS,
      .help = "From a command to its reply." },
    { "store_time", SETTING_DURATION, AT(store_time), "100", 0, 60 * SECONDS, MILLISECONDS,
      .help = "How long it takes to write its EEPROM." },
    { "warm_up", SETTING_DURATION, AT(warm_up), "300", 0, 86400 * SECONDS, SECONDS,
      .help = "From power on to lock, in seconds." },
    { "cold", SETTING_BOOL, AT(cold), "no", .help = "Whether it has only just been switched on." },
    { "log_words", SETTING_BOOL, AT(log_words), "no",
      .help = "Logs each word, its frequency, and when it came on the monotonic clock." },
    { 0 },
};

static void suit_driver(void *settings, const void *driver_settings)
{
    if (((const struct fe5680a_settings *)driver_settings)->variant == VARIANT_BINARY)
        ((struct ruby_sim_settings *)settings)->variant = RUBY_SIM_BINARY;
}

freq_t ruby_sim_output(const struct ruby_sim *sim)
{
    const struct ruby_sim_settings *settings = sim->settings;
    uint64_t clock =
        (uint64_t)(settings->true_reference ? settings->true_reference : settings->reference);

    if (!sim->powered)
        return 0;
    if (settings->variant == RUBY_SIM_BINARY)
        return 10 * MHZ + llround((int32_t)sim->value * MICROHERTZ_A_COUNT);
    /* clock x word / 2^32, in two parts so that neither overflows. */
    uint64_t low = (clock & 0xFFFF) * sim->value + (UINT64_C(1) << 31);

    return (freq_t)(((clock >> 16) * sim->value + (low >> 16)) >> 16);
}

/* The lock pin is low when locked, so a unit with no power reads as locked. */
static void refresh(struct ruby_sim *sim)
{
    nanos now = port_now(sim->port);

    if (sim->reply_length > 0 && now >= sim->reply_at) {
        port_write(sim->port, sim->reply, sim->reply_length);
        sim->reply_length = 0;
    }
    bool locked = now >= sim->locks_at;

    port_set_lines(sim->port, LINE_LOCK, locked || !sim->powered ? LINE_LOCK : 0);
    port_set_deadline(sim->port, MIN(sim->reply_length > 0 ? sim->reply_at : NEVER,
                                     locked ? NEVER : sim->locks_at));
}

/* Controls */

static void set_power(struct ruby_sim *sim, bool on)
{
    if (on != sim->powered) {
        sim->powered = on;
        sim->value = sim->stored;
        sim->input_length = sim->reply_length = 0;
        sim->busy_until = 0;
        sim->excused = true;
        sim->locks_at = port_now(sim->port) + sim->settings->warm_up;
    }
    refresh(sim);
}

static bool control_power(void *sim, const char *argument, struct outcome *outcome)
{
    bool on;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    set_power(sim, on);
    return true;
}

static bool control_lock(void *simulator, const char *argument, struct outcome *outcome)
{
    struct ruby_sim *sim = simulator;
    bool on;

    if (!sim_parse_switch(argument, &on, outcome))
        return false;
    sim->locks_at = on ? 0 : NEVER;
    refresh(sim);
    return true;
}

static bool control_warm_up(void *simulator, const char *argument, struct outcome *outcome)
{
    struct ruby_sim *sim = simulator;
    int seconds;

    if (!sim_parse_number(argument, 0, 86400, &seconds, outcome))
        return false;
    sim->locks_at = port_now(sim->port) + seconds * SECONDS;
    refresh(sim);
    return true;
}

static bool control_ignore_writes(void *sim, const char *argument, struct outcome *outcome)
{
    return sim_parse_switch(argument, &((struct ruby_sim *)sim)->ignores_writes, outcome);
}

static const struct sim_control controls[] = {
    { "power", "on|off", "It comes back with its stored word, and warms up.", control_power },
    { "lock", "on|off", "Locks at once, or unlocks for good.", control_lock },
    { "warm-up", "SECONDS", "Unlocks for so long.", control_warm_up },
    { "ignore-writes", "on|off", "Answers as usual, but keeps its word or offset.",
      control_ignore_writes },
    { 0 },
};

/* Events */

static void *create(struct port *port, const void *sim_settings)
{
    const struct ruby_sim_settings *settings = sim_settings;
    struct ruby_sim *sim = must_alloc(sizeof *sim);
    double turns = (double)settings->freq / (double)settings->reference;

    sim->port = port;
    sim->settings = settings;
    sim->powered = true;
    sim->stored = settings->variant == RUBY_SIM_BINARY ? (uint32_t)settings->offset
                                                       : (uint32_t)llround(ldexp(turns, 32));
    sim->value = sim->stored;
    sim->busy_until = INT64_MIN;
    sim->locks_at = settings->cold ? port_now(port) + settings->warm_up : 0;
    refresh(sim);
    return sim;
}

static struct serial_format serial(const void *sim UNUSED)
{
    return RUBY_SIM_SERIAL;
}

static void observe(const void *simulator, struct sim_view *view)
{
    const struct ruby_sim *sim = simulator;

    *view = sim->view;
    view->freq = ruby_sim_output(sim);
}

static void on_bytes(void *simulator, const uint8_t *bytes, size_t count)
{
    struct ruby_sim *sim = simulator;

    for (size_t i = 0; i < count && sim->powered; i++)
        ruby_sim_take_byte(sim, bytes[i]);
    refresh(sim);
}

static void on_deadline(void *sim)
{
    refresh(sim);
}

const struct simulator fe5680a_simulator = {
    .settings = { rows, sizeof(struct ruby_sim_settings) },
    .suit_driver = suit_driver,
    .create = create,
    .serial = serial,
    .observe = observe,
    .controls = controls,
    .common_lines = LINE_LOCK,
    .events = { .bytes = on_bytes, .deadline = on_deadline },
};
