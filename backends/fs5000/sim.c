/* It acts on levels, so several lines may change at once. */
#include "backends/fs5000/sim.h"

#include <stdlib.h>

#include "backends/fs5000/driver.h"
#include "backends/fs5000/wiring.h"
#include "backends/sim_argument.h"

#define DIGITS 7
/* How long the computer may take to notice that the lock has gone. */
#define LOCK_GRACE (20 * MILLISECONDS)

struct sim_settings {
    nanos latch, tx_changeover, rx_changeover, lock_time, tuner_time;
    freq_t step, tx_offset;
    struct freq_range receives, transmits;
};

struct sim {
    struct port *port;
    const struct sim_settings *settings;
    struct sim_view view;
    bool powered, can_lock, tuner_works;

    line_mask seen;
    nanos data_free, fc_free; /* when each may next change */
    char digits[DIGITS + 1];
    int digit_count;
    freq_t loaded; /* 0 if the synthesizer has no number */
    nanos locks_at, lock_lost_at, changeover_ends, tuned_at;
};

#define AT(member) offsetof(struct sim_settings, member)
#define TIME_ROW(name, member, usual, in, text)                                             \
    {                                                                                       \
        .key = (name), .kind = SETTING_DURATION, .offset = AT(member), .fallback = (usual), \
        .max = 60 * SECONDS, .unit = (in), .help = (text)                                   \
    }
#define FREQ_ROW(name, member, usual, least, text)                                      \
    {                                                                                   \
        .key = (name), .kind = SETTING_FREQ, .offset = AT(member), .fallback = (usual), \
        .min = (least), .max = 100 * MHZ, .help = (text)                                \
    }

static const struct setting rows[] = {
    TIME_ROW("latch_ms", latch, "0.5", MILLISECONDS, "The least set-up, pulse and hold."),
    TIME_ROW("tx_changeover", tx_changeover, "2.9", SECONDS, "From receive to transmit."),
    TIME_ROW("rx_changeover", rx_changeover, "0.9", SECONDS, "From transmit to receive."),
    TIME_ROW("lock_time", lock_time, "5", MILLISECONDS, "From the last digit to lock."),
    TIME_ROW("tuner_time", tuner_time, "1.5", SECONDS, "How much carrier the tuner needs."),
    FREQ_ROW("step", step, "1000", 10 * HZ, "Finer digits are ignored."),
    FREQ_ROW("tx_offset", tx_offset, "200000", 0, "How far above its digits it emits."),
    FREQ_ROW("rx_lowest", receives.low, "500000", 0, "The bottom of the receiver's range."),
    FREQ_ROW("rx_highest", receives.high, "30000000", 0, "The top of the receiver's range."),
    FREQ_ROW("tx_lowest", transmits.low, "2000000", 0, "The bottom of the transmitter's range."),
    FREQ_ROW("tx_highest", transmits.high, "30000000", 0, "The top of the transmitter's range."),
    { 0 },
};

/* A little quicker than the driver waits: on a real clock, the simulator sees edges late too. */
static void suit_driver(void *settings, const void *driver_settings)
{
    struct sim_settings *sim = settings;
    const struct fs5000_settings *driver = driver_settings;

    sim->latch = driver->latch / 2;
    sim->tx_changeover = driver->tx_changeover / 30 * 29;
    sim->rx_changeover = driver->rx_changeover / 10 * 9;
    sim->step = fs5000_resolution(driver);
    sim->tx_offset = driver->tx_offset;
    sim->receives = driver->receives;
    sim->transmits = driver->transmits;
}

static void demand(struct sim *sim, bool condition, const char *violation)
{
    if (condition)
        return;
    sim->view.violations++;
    string_copy(sim->view.last_violation, sizeof sim->view.last_violation, violation);
}

static bool is_on(const struct sim *sim)
{
    return sim->powered && (sim->seen & FS5000_RXON);
}

static bool is_within(freq_t freq, struct freq_range range)
{
    return freq >= range.low && freq <= range.high;
}

static void refresh(struct sim *sim)
{
    struct sim_view *view = &sim->view;
    nanos now = port_now(sim->port);
    bool transmitting = is_on(sim) && (sim->seen & LINE_PTT);

    if (!is_on(sim)) {
        sim->loaded = 0;
        sim->digit_count = 0;
    }
    bool locked = sim->can_lock && sim->loaded && now >= sim->locks_at;
    view->keyings += transmitting && !view->transmitting;
    view->transmitting = transmitting;
    view->key_down = transmitting && (sim->seen & LINE_KEY);
    view->freq = sim->loaded + (transmitting && sim->loaded ? sim->settings->tx_offset : 0);

    if (!is_on(sim) || !(sim->seen & FS5000_TUNE) || (!view->key_down && now < sim->tuned_at))
        sim->tuned_at = NEVER;
    else if (sim->tuned_at == NEVER && sim->tuner_works)
        sim->tuned_at = now + sim->settings->tuner_time;

    port_set_lines(sim->port, LINE_LOCK | FS5000_TUNED,
                   (locked ? LINE_LOCK : 0) | (now >= sim->tuned_at ? FS5000_TUNED : 0));
    port_set_deadline(sim->port, MIN(sim->locks_at > now ? sim->locks_at : NEVER,
                                     sim->tuned_at > now ? sim->tuned_at : NEVER));
}

/* The synthesizer */

static void take_number(struct sim *sim, nanos now)
{
    const struct sim_settings *settings = sim->settings;
    freq_t number = strtol(sim->digits, NULL, 10) * (10 * HZ);

    demand(sim,
           is_within(number, settings->receives) ||
               is_within(number + settings->tx_offset, settings->transmits),
           "the number loaded is out of range");
    sim->digit_count = 0;
    sim->loaded = number - number % settings->step;
    sim->locks_at = now + settings->lock_time;
    sim->view.tunings++;
}

static void take_digit(struct sim *sim, nanos now)
{
    unsigned digit = (sim->seen & FS5000_DATA) / FS5000_F0;

    demand(sim, digit <= 9, "a digit is not decimal");
    demand(sim, !(sim->seen & LINE_PTT), "a digit was latched while the transmitter was on");
    demand(sim, now >= sim->changeover_ends, "a digit was latched during a change-over");
    sim->digits[sim->digit_count++] = (char)('0' + digit % 10);
    if (sim->digit_count == DIGITS)
        take_number(sim, now);
}

static void watch_latch(struct sim *sim, line_mask changed, nanos now)
{
    bool fc = sim->seen & FS5000_FC;

    if (changed & FS5000_DATA) {
        demand(sim, now >= sim->data_free, "the digit changed before its hold time had passed");
        sim->fc_free = now + sim->settings->latch;
    }
    if (!(changed & FS5000_FC))
        return;
    demand(sim, now >= sim->fc_free,
           fc ? "FC rose before the set-up time had passed" : "the pulse on FC was too short");
    sim->fc_free = now + sim->settings->latch;
    sim->data_free = fc ? NEVER : sim->fc_free;
    if (fc)
        take_digit(sim, now);
}

/* The transmitter */

static void watch_ptt(struct sim *sim, nanos now)
{
    const struct sim_settings *settings = sim->settings;
    bool on = sim->seen & LINE_PTT;

    if (on) {
        demand(sim, now >= sim->changeover_ends, "the transmitter came on during a change-over");
        demand(sim, sim->digit_count == 0, "the transmitter came on with a number half loaded");
        demand(sim, is_within(sim->loaded + settings->tx_offset, settings->transmits),
               "the transmitter came on outside its range");
    } else {
        demand(sim, !(sim->seen & LINE_KEY), "the transmitter went off under RF");
    }
    sim->changeover_ends = now + (on ? settings->tx_changeover : settings->rx_changeover);
}

static void watch_key(struct sim *sim, nanos now)
{
    if (!(sim->seen & LINE_PTT))
        demand(sim, false, "RF was asked for in receive");
    else if (now < sim->changeover_ends)
        demand(sim, false, "RF was asked for during the change-over");
    else
        demand(sim, sim->can_lock || now < sim->lock_lost_at + LOCK_GRACE,
               "RF was asked for while the synthesizer was unlocked");
}

static void on_lines(void *simulator, line_mask active)
{
    struct sim *sim = simulator;
    line_mask changed = sim->seen ^ active;
    nanos now = port_now(sim->port);

    sim->seen = active;
    if (is_on(sim)) {
        watch_latch(sim, changed, now);
        if (changed & LINE_PTT)
            watch_ptt(sim, now);
        if (changed & active & LINE_KEY)
            watch_key(sim, now);
        demand(sim, !(changed & FS5000_LPF) || !(active & LINE_KEY),
               "the low-pass filter was switched under RF");
    } else {
        demand(sim, !sim->powered || !(changed & active & (FS5000_FC | KEYING_LINES)),
               "FC or a keying line rose while RXON was low");
        sim->data_free = 0;
    }
    refresh(sim);
}

/* Controls */

static bool flip(struct sim *sim, bool *flag, const char *argument, struct outcome *outcome)
{
    if (!sim_parse_switch(argument, flag, outcome))
        return false;
    refresh(sim);
    return true;
}

static bool control_power(void *simulator, const char *argument, struct outcome *outcome)
{
    struct sim *sim = simulator;

    sim->data_free = 0;
    return flip(sim, &sim->powered, argument, outcome);
}

static bool control_lock(void *simulator, const char *argument, struct outcome *outcome)
{
    struct sim *sim = simulator;

    if (sim->can_lock)
        sim->lock_lost_at = port_now(sim->port);
    return flip(sim, &sim->can_lock, argument, outcome);
}

static bool control_tuner(void *simulator, const char *argument, struct outcome *outcome)
{
    struct sim *sim = simulator;

    return flip(sim, &sim->tuner_works, argument, outcome);
}

static const struct sim_control controls[] = {
    { "power", "on|off", "The supply. Without it the radio forgets its number.", control_power },
    { "lock", "on|off", "Whether the synthesizer can lock.", control_lock },
    { "tuner", "on|off", "Whether the aerial tuner can find a match.", control_tuner },
    { 0 },
};

/* Events */

static void *create(struct port *port, const void *settings)
{
    struct sim *sim = must_alloc(sizeof *sim);

    sim->port = port;
    sim->settings = settings;
    sim->powered = sim->can_lock = sim->tuner_works = true;
    sim->tuned_at = NEVER;
    return sim;
}

static void observe(const void *sim, struct sim_view *view)
{
    *view = ((const struct sim *)sim)->view;
}

static void on_deadline(void *sim)
{
    refresh(sim);
}

const struct simulator fs5000_simulator = {
    .settings = { rows, sizeof(struct sim_settings) },
    .suit_driver = suit_driver,
    .create = create,
    .observe = observe,
    .controls = controls,
    .common_lines = LINE_PTT | LINE_KEY | LINE_LOCK,
    .events = { .lines = on_lines, .deadline = on_deadline },
};
