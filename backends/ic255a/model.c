#include "backends/ic255a/driver.h"
#include "backends/ic255a/ic255a.h"
#include "backends/ic255a/sim.h"
#include "backends/ic255a/wiring.h"

#define AT(member) offsetof(struct ic255a_settings, member)
#define MILLISECONDS_ROW(name, member, usual, least, most, text)                            \
    {                                                                                       \
        .key = (name), .kind = SETTING_DURATION, .offset = AT(member), .fallback = (usual), \
        .min = (least), .max = (most), .unit = MILLISECONDS, .help = (text)                 \
    }
#define WAIT_ROW(name, member, usual, text) \
    MILLISECONDS_ROW(name, member, usual, 100 * MICROSECONDS, 1 * SECONDS, text)

static const struct setting rows[] = {
    { .key = "timing",
      .kind = SETTING_CHOICE,
      .offset = AT(timing),
      .fallback = "auto",
      .choices = ic255a_timing_names,
      .help = "Which waits to use; auto tries the short ones, then the long ones." },
    WAIT_ROW("short_address", short_waits.address, "2",
             "Short timing: how long the address is held."),
    WAIT_ROW("short_gap", short_waits.gap, "2", "Short timing: from DBC falling to the first RT."),
    WAIT_ROW("short_setup", short_waits.setup, "2", "Short timing: from a digit to its RT."),
    WAIT_ROW("long_address", long_waits.address, "64",
             "Long timing: how long the address is held."),
    WAIT_ROW("long_gap", long_waits.gap, "36", "Long timing: from DBC falling to the first RT."),
    WAIT_ROW("long_setup", long_waits.setup, "36", "Long timing: from a digit to its RT."),
    MILLISECONDS_ROW("dv_timeout", dv_timeout, "150", 1 * MILLISECONDS, 10 * SECONDS,
                     "How long DV may take to follow RT."),
    MILLISECONDS_ROW("recovery", recovery, "250", 1 * MILLISECONDS, 10 * SECONDS,
                     "How long the bus rests after a failed transaction."),
    MILLISECONDS_ROW("poll_interval", poll, "250", 10 * MILLISECONDS, 3600 * SECONDS,
                     "The pause between readings of the dial."),
    { .key = "step",
      .kind = SETTING_FREQ,
      .offset = AT(step),
      .fallback = "5000",
      .min = 1 * KHZ,
      .max = 100 * KHZ,
      .help = "The radio's tuning step, in whole kHz." },
    { .key = "retune_keyed",
      .kind = SETTING_BOOL,
      .offset = AT(retune_keyed),
      .fallback = "yes",
      .help = "Whether the radio may be tuned while it transmits." },
    { .key = "poll_keyed",
      .kind = SETTING_BOOL,
      .offset = AT(poll_keyed),
      .fallback = "yes",
      .help = "Whether the dial is read while the radio transmits." },
    { 0 },
};

static const struct line_group lines[] = {
    { "data_out", IC255A_DATA_OUT, .output = true, .required = true,
      .help = "DB1 DB2 DB4 DB8, to the radio (pins 21 to 24).",
      .usual = "GPIO12 GPIO13 GPIO26 GPIO27" },
    { "data_in", IC255A_DATA_IN, .required = true,
      .help = "DB1 DB2 DB4 DB8, from the radio (pins 21 to 24).",
      .usual = "!GPIO16 !GPIO19 !GPIO20 !GPIO21" },
    { "dbc", IC255A_DBC, .output = true, .required = true,
      .help = "Active while the computer drives the bus (pin 16 high).", .usual = "GPIO22" },
    { "rt", IC255A_RT, .output = true, .required = true,
      .help = "Active while a digit is offered or wanted (pin 20 high).", .usual = "GPIO23" },
    { "dv", IC255A_DV, .required = true,
      .help = "Active while the radio says \"data valid\" (pin 19 low).", .usual = "GPIO24" },
    { 0 },
};

static const struct filter filters[] = { { MODE_BIT(MODE_FM), 15000 }, { 0 } };

static enum ptt_method natural_ptt(const void *settings UNUSED)
{
    return PTT_GPIO;
}

static void fill_caps(const struct ic255a_settings *settings, struct caps *caps)
{
    freq_t step = settings->step;

    caps->model = ic255a_model.name;
    caps->maker = "Icom";
    caps->title = "IC-255A";
    /* Both ends lie on the step, so that rounding never leaves the range. */
    caps->tunes.low = (IC255A_LOWEST + step - 1) / step * step;
    caps->tunes.high = IC255A_HIGHEST / step * step;
    caps->step = step;
    caps->transmits = (struct bands){ 1, { { 144 * MHZ, 148 * MHZ } } };
    caps->max_milliwatts = 25000;
    caps->modes = MODE_BIT(MODE_FM);
    caps->filters = filters;
    caps->start_freq = freq_round(145500 * KHZ, step);
    caps->start_mode = MODE_FM;
    caps->reads_freq = true;
    caps->retunes_keyed = settings->retune_keyed;
}

static bool describe(const struct driver_setup *setup, struct caps *caps,
                     struct serial_format *serial UNUSED, const char **key, struct outcome *outcome)
{
    const struct ic255a_settings *settings = setup->settings;

    if (setup->ptt == PTT_CAT) {
        *key = "ptt";
        return outcome_fail(outcome, REASON_INVALID,
                            "the IC-255A's bus cannot key it; use ptt = gpio with a ptt_line");
    }
    if (settings->step % KHZ != 0) {
        *key = "step";
        return outcome_fail(outcome, REASON_INVALID,
                            "the IC-255A's bus carries whole kHz; use a step such as 5000");
    }
    fill_caps(settings, caps);
    return true;
}

static const struct guide guide = {
    .caution =
        "The socket's 9 V logic destroys a Pi that is wired straight to it. Buffer every line.",
};

const struct model ic255a_model = {
    .name = "ic255a",
    .alias = "ic255",
    .settings = { rows, sizeof(struct ic255a_settings) },
    .lines = lines,
    .natural_ptt = natural_ptt,
    .describe = describe,
    .driver = &ic255a_driver,
    .simulator = &ic255a_simulator,
    .guide = &guide,
};
