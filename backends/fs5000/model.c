#include "backends/fs5000/driver.h"
#include "backends/fs5000/fs5000.h"
#include "backends/fs5000/sim.h"
#include "backends/fs5000/wiring.h"
#include "protocol/number.h"

#define DIGITS_MAX (99999990 * HZ)
#define DIGITS_UNIT (10 * HZ)

#define ROW(name, type, member, usual, least, most, text)                              \
    .key = (name), .kind = (type), .offset = offsetof(struct fs5000_settings, member), \
    .fallback = (usual), .min = (least), .max = (most), .help = (text)

static const struct setting rows[] = {
    { ROW("profile", SETTING_FILE, profile, NULL, 0, 0,
          "The order of signals, in place of the built-in fs5000.profile.") },
    { ROW("profile_checked", SETTING_BOOL, profile_checked, "no", 0, 0,
          "Allows keying: the owner answers for the profile, tried into a dummy load.") },
    { ROW("latch_ms", SETTING_DURATION, latch, "1", 10 * MICROSECONDS, 100 * MILLISECONDS,
          "A digit's set-up, pulse and hold."),
      .unit = MILLISECONDS },
    { ROW("tx_changeover", SETTING_DURATION, tx_changeover, "3", 20 * MILLISECONDS, 30 * SECONDS,
          "From receive to transmit."),
      .unit = SECONDS },
    { ROW("rx_changeover", SETTING_DURATION, rx_changeover, "1", 20 * MILLISECONDS, 3 * SECONDS,
          "From transmit to receive."),
      .unit = SECONDS },
    { ROW("step", SETTING_FREQ, step, "1000", DIGITS_UNIT, 100 * KHZ,
          "The tuning step, a multiple of 10 Hz.") },
    { ROW("tx_offset", SETTING_FREQ, tx_offset, "200000", 0, 1 * MHZ,
          "How far above its digits the transmitter emits.") },
    { ROW("rx_lowest", SETTING_FREQ, receives.low, "500000", 10 * KHZ, DIGITS_MAX,
          "The bottom of the receiver's range.") },
    { ROW("rx_highest", SETTING_FREQ, receives.high, "30000000", 10 * KHZ, DIGITS_MAX,
          "The top of the receiver's range.") },
    { ROW("tx_lowest", SETTING_FREQ, transmits.low, "2000000", 1 * MHZ, DIGITS_MAX,
          "The bottom of the transmitter's range.") },
    { ROW("tx_highest", SETTING_FREQ, transmits.high, "30000000", 1 * MHZ, DIGITS_MAX,
          "The top of the transmitter's range.") },
    { ROW("wide_width", SETTING_INT, wide_width, "3000", 50, 20000,
          "The passband, in Hz, that stands for the wide filter.") },
    { ROW("narrow_width", SETTING_INT, narrow_width, "500", 50, 20000,
          "The passband, in Hz, that stands for the narrow filter.") },
    { 0 },
};

static const struct line_group lines[] = {
    { "data_out", FS5000_DATA, .output = true, .required = true,
      .help = "F0 F1 F2 F3 (pins 2 to 5)." },
    { "fc", FS5000_FC, .output = true, .required = true, .help = "Latches a digit (pin 6)." },
    { "fman", FS5000_FMAN, .output = true, .help = "FMAN (pin 7), whose use is unknown." },
    { "rxon", FS5000_RXON, .output = true, .required = true,
      .help = "Switches the radio on (pin 8)." },
    { "tdc", FS5000_TDC, .output = true, .help = "TDC (pin 9), whose use is unknown." },
    { "narrow", FS5000_NARROW, .output = true, .help = "Selects the narrow filter." },
    { "tune", FS5000_TUNE, .output = true, .help = "Tells the aerial tuner to tune.",
      .guarded_by = "shackctl function RADIO tune_aerial (run_function)" },
    { "lpf", FS5000_LPF, .output = true, .help = "The low-pass filter's code, lowest bit first." },
    { "tuned", FS5000_TUNED, .help = "Active once the aerial tuner has finished." },
    { 0 },
};

static enum ptt_method natural_ptt(const void *settings UNUSED)
{
    return PTT_GPIO;
}

freq_t fs5000_resolution(const struct fs5000_settings *settings)
{
    return common_divisor(settings->step, KHZ);
}

/* Both ends lie on the step, so that rounding never leaves the range. */
static struct freq_range on_step(struct freq_range range, freq_t step)
{
    return (struct freq_range){ (range.low + step - 1) / step * step, range.high / step * step };
}

static bool check_settings(const struct driver_setup *setup, const char **key,
                           struct outcome *outcome)
{
    const struct fs5000_settings *settings = setup->settings;
    struct freq_range receives = on_step(settings->receives, settings->step);
    const struct {
        bool broken;
        const char *key, *message;
    } rules[] = {
        { setup->ptt == PTT_CAT, "ptt", "the FS5000 has no CAT; give it a ptt_line" },
        { settings->step % DIGITS_UNIT != 0, "step",
          "the FS5000's last digit is 10 Hz; use a step such as 10 or 1000" },
        { settings->tx_offset % fs5000_resolution(settings) != 0, "tx_offset",
          "the FS5000 would ignore the last digits of tx_offset, and transmit off frequency; round "
          "it to whole kHz, or to a finer step if the radio takes one" },
        { receives.low >= receives.high, "rx_lowest", "rx_lowest must lie below rx_highest" },
        { settings->transmits.low >= settings->transmits.high, "tx_lowest",
          "tx_lowest must lie below tx_highest" },
        { settings->narrow_width >= settings->wide_width, "narrow_width",
          "narrow_width must be less than wide_width" },
    };

    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (rules[i].broken) {
            *key = rules[i].key;
            return outcome_fail(outcome, REASON_INVALID, "%s", rules[i].message);
        }
    }
    return true;
}

static bool read_profile(const struct driver_setup *setup, struct profile *profile,
                         struct outcome *outcome)
{
    /* These are part of other jobs, so they cannot be refused on their own. */
    static const enum operation essential[] = { OP_RECEIVER_ON, OP_WIDE, OP_RECEIVE_FREQUENCY,
                                                OP_TRANSMITTER_OFF };
    const struct fs5000_settings *settings = setup->settings;
    const struct setting_file *file = &settings->profile;
    /* A required line that is missing gets the configuration's own, better message. */
    const struct profile_terms terms = { setup->wired | FS5000_DATA | FS5000_FC | FS5000_RXON,
                                         settings->latch, settings->tx_changeover,
                                         settings->rx_changeover };
    char why[FS5000_REFUSAL_SIZE];

    if (!profile_parse(file->text ? file->path : "fs5000.profile",
                       file->text ? file->text : fs5000_default_profile, &terms, profile, outcome))
        return false;
    for (size_t i = 0; i < COUNT_OF(essential); i++) {
        if (fs5000_refusal(profile, essential[i], why))
            return outcome_fail(outcome, REASON_INVALID, "%s, or make that step optional", why);
    }
    return true;
}

static const char *keying_refusal(const struct driver_setup *setup, struct fs5000_derived *derived)
{
    const struct fs5000_settings *settings = setup->settings;
    char *why = derived->keying_refusal;

    if (fs5000_refusal(&derived->profile, OP_TRANSMITTER_ON, why) ||
        fs5000_refusal(&derived->profile, OP_TRANSMIT_FREQUENCY, why))
        return why;
    if (setup->ptt == PTT_NONE)
        return "it has ptt = none; remove that from its section of the configuration";
    if (!settings->profile_checked && !setup->simulated)
        return "the order of its signals is unverified; connect a dummy load, then set "
               "profile_checked = yes and check what it transmits";
    return NULL;
}

static void fill_caps(const struct fs5000_settings *settings, struct caps *caps)
{
    freq_t start = freq_round(14030 * KHZ, settings->step);

    caps->model = fs5000_model.name;
    caps->maker = "Telefunken";
    caps->title = "FS5000";
    caps->tunes = on_step(settings->receives, settings->step);
    caps->step = settings->step;
    caps->transmits = (struct bands){ 1, { settings->transmits } };
    caps->max_milliwatts = 25000;
    caps->modes = MODE_BIT(MODE_CW);
    caps->filters = settings->derived.filters;
    caps->start_freq = MIN(MAX(start, caps->tunes.low), caps->tunes.high);
    caps->start_mode = MODE_CW;
    caps->driver_keys = true;
    caps->sets_filter = true;
    caps->functions = settings->derived.functions;
    caps->function_count = FS5000_FUNCTION_COUNT;
}

static bool describe(const struct driver_setup *setup, struct caps *caps,
                     struct serial_format *serial UNUSED, const char **key, struct outcome *outcome)
{
    struct fs5000_settings *settings = setup->settings;
    struct fs5000_derived *derived = &settings->derived;

    if (!check_settings(setup, key, outcome))
        return false;
    if (!read_profile(setup, &derived->profile, outcome)) {
        *key = "profile";
        return false;
    }
    derived->filters[0] = (struct filter){ MODE_BIT(MODE_CW), settings->wide_width };
    derived->filters[1] = (struct filter){ MODE_BIT(MODE_CW), settings->narrow_width };
    fs5000_describe_functions(derived);
    fill_caps(settings, caps);
    caps->keying_refusal = keying_refusal(setup, derived);
    return true;
}

static const struct guide guide = {
    .questions = (const char *const[]){ "profile_checked", NULL },
    .caution = "Never short pins 24 and 25 of the D25 port, to each other or to ground: it burns "
               "the board. The port's voltage is not published.",
};

const struct model fs5000_model = {
    .name = "fs5000",
    .alias = "sr5000m",
    .settings = { rows, sizeof(struct fs5000_settings) },
    .lines = lines,
    .natural_ptt = natural_ptt,
    .describe = describe,
    .driver = &fs5000_driver,
    .simulator = &fs5000_simulator,
    .guide = &guide,
};
