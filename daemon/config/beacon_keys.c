#include "daemon/config/beacon_keys.h"

#include "protocol/pattern/wspr.h"

#define AT(member) .offset = offsetof(struct beacon_config, member)

/* By enum beacon_mode, and one more. */
static const char *const choices[] = { "auto", "script", "qrss", "fskcw", "dfcw",
                                       "hell", "sweep",  "wspr", "off",   NULL };
#define BEACON_OFF (BEACON_WSPR + 1)

// clang-format off
static const struct setting rows[] = {
    { "beacon", SETTING_CHOICE, AT(numbers.mode), .fallback = "auto", .choices = choices,
      .help = "The beacon that starts by itself; auto goes by beacon_script or beacon_call." },
    { "beacon_freq", SETTING_TEXT, AT(freq),
      .help = "Its nominal frequency; for WSPR, the middle of the signal." },
    { "beacon_script", SETTING_FILE, AT(script), .help = "A .scp file." },
    { "beacon_text", SETTING_TEXT, AT(text), .help = "What qrss, fskcw, dfcw and hell send." },
    { "beacon_element", SETTING_DURATION, AT(numbers.element), .unit = SECONDS,
      .min = PATTERN_ELEMENT_MIN, .max = PATTERN_ELEMENT_MAX,
      .help = "A dot, or a step of a sweep." },
    { "beacon_pause", SETTING_DURATION, AT(numbers.pause), .unit = SECONDS,
      .max = PATTERN_ELEMENT_MAX, .help = "How long the output is off between passes." },
    { "beacon_shift", SETTING_FREQ, AT(numbers.shift), .min = -PATTERN_SHIFT_MAX,
      .max = PATTERN_SHIFT_MAX, .help = "Between tones; 0 is the mode's default." },
    { "beacon_span", SETTING_FREQ, AT(numbers.span), .min = -PATTERN_SHIFT_MAX,
      .max = PATTERN_SHIFT_MAX, .help = "How far a sweep goes." },
    { "beacon_call", SETTING_TEXT, AT(call), .help = "WSPR's call sign." },
    { "beacon_locator", SETTING_TEXT, AT(locator), .help = "WSPR's locator." },
    { "beacon_power", SETTING_TEXT, AT(power), .help = "The power that WSPR reports: dBm, mW or W." },
    { "beacon_band", SETTING_TEXT, AT(band), .help = "For WSPR, in place of beacon_freq." },
    { "beacon_duty", SETTING_INT, AT(numbers.duty), .min = 1, .max = 100,
      .help = "The percentage of two-minute slots that WSPR uses." },
    { "beacon_ignore_clock", SETTING_BOOL, AT(numbers.ignore_clock),
      .help = "Send WSPR though the clock is not synchronised." },
    { 0 },
};
// clang-format on

static const char *unless_empty(const char *text)
{
    return *text ? text : NULL;
}

bool beacon_is_configured(const struct beacon_config *config)
{
    const struct recipe *numbers = &config->numbers;

    if (numbers->mode != BEACON_UNSAID)
        return numbers->mode != BEACON_OFF;
    return config->script.text || config->text[0] || config->call[0] || numbers->span ||
           config->freq[0];
}

bool beacon_from_config(const struct beacon_config *config, struct beacon *beacon,
                        struct outcome *outcome)
{
    struct recipe recipe = config->numbers;

    recipe.script = config->script.text;
    recipe.text = unless_empty(config->text);
    recipe.call = unless_empty(config->call);
    recipe.locator = unless_empty(config->locator);
    recipe.band = unless_empty(config->band);
    recipe.dbm = WSPR_NO_POWER;
    return (!config->freq[0] || beacon_parse_nominal(config->freq, &recipe.nominal, outcome)) &&
           (!config->power[0] || wspr_parse_power(config->power, &recipe.dbm, outcome)) &&
           beacon_make(&recipe, beacon, outcome);
}

static bool applies(const struct caps *caps)
{
    return caps->is_generator;
}

static bool check_beacon(const struct beacon *beacon, const struct caps *caps,
                         struct outcome *outcome)
{
    /* After a power cut the unit is on its stored word, which is no place for a beacon. */
    if (!beacon->nominal)
        return outcome_fail(outcome, REASON_INVALID, "it needs beacon_freq%s",
                            beacon->mode == BEACON_WSPR ? " or beacon_band" : "");
    return beacon_check_fits(beacon, caps, "this radio", outcome);
}

static bool check(const void *values, const struct caps *caps, const char **key,
                  struct outcome *outcome)
{
    const struct beacon_config *config = values;
    struct beacon beacon = { 0 };

    *key = "beacon_freq";
    if (config->freq[0] && !beacon_parse_nominal(config->freq, &(freq_t){ 0 }, outcome))
        return outcome_fail(outcome, outcome->reason, "beacon_freq: %s", outcome->message);
    *key = config->script.text ? "beacon_script"
           : config->text[0]   ? "beacon_text"
           : config->call[0]   ? "beacon_call"
                               : "beacon";
    if (!beacon_is_configured(config))
        return true;
    if (!caps->is_generator)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "model %s cannot run a beacon; only a synthesizer can", caps->model);
    bool good =
        beacon_from_config(config, &beacon, outcome) && check_beacon(&beacon, caps, outcome);

    beacon_free(&beacon);
    return good || outcome_fail(outcome, outcome->reason, "beacon: %s", outcome->message);
}

const struct key_group beacon_keys = { { rows, sizeof(struct beacon_config) }, applies, check };
