/* The model: its settings, and what it can do. */
#include "backends/fe5680a/fe5680a.h"
#include "backends/fe5680a/link.h"
#include "backends/fe5680a/ruby_set.h"
#include "backends/fe5680a/sim.h"

#define PARTS_IN_ONE INT64_C(1000000000000000000)
#define OFFSET_STEP_MAX (PARTS_IN_ONE / 1000000000)

#define AT(field) offsetof(struct fe5680a_settings, field)

const char *const fe5680a_variant_names[] = { "auto", "programmable", "binary", NULL };

static const struct setting setting_rows[] = {
    { "variant", SETTING_CHOICE, AT(variant), "auto", .choices = fe5680a_variant_names,
      .help = "programmable for option 58, binary for the fixed 10 MHz kind; auto asks the unit" },
    { "calibration_hz", SETTING_FREQ, AT(calibration_hz), NULL, 0, FE5680A_HIGHEST,
      .help = "the frequency that calibration_word is known to give" },
    { "calibration_word", SETTING_TEXT, AT(calibration_word),
      .help = "eight hex digits; the pair replaces the unit's own reference" },
    { "calibration_file", SETTING_FILE, AT(calibration_file),
      .help = "a RUBY.SET that holds the pair" },
    { "offset_step", SETTING_TEXT, AT(offset_step), "6.8e-13",
      .help = "the share of the output that one count of a binary unit's offset makes" },
    { "poll_interval", SETTING_DURATION, AT(poll_interval), "1000", 100 * MILLISECONDS,
      86400 * SECONDS, MILLISECONDS, .help = "the pause between readings" },
    { "reply_timeout", SETTING_DURATION, AT(reply_timeout), "250", 60 * MILLISECONDS, 5 * SECONDS,
      MILLISECONDS, .help = "how long a whole reply may take" },
    { "ok_wait", SETTING_DURATION, AT(ok_wait), "25", 5 * MILLISECONDS, SECONDS, MILLISECONDS,
      .help = "how long the line is left free for an OK, which some units never send" },
    { "store_wait", SETTING_DURATION, AT(store_wait), "500", 5 * MILLISECONDS, 5 * SECONDS,
      MILLISECONDS, .help = "how long the unit may take to write its EEPROM" },
    { "shortest_element", SETTING_DURATION, AT(shortest_element), "0", 0, 60 * SECONDS,
      MILLISECONDS,
      .help = "of a pattern or of Morse; it is never less than the serial line needs" },
    { 0 },
};

#define COUNT_ARG                                                                                \
    {                                                                                            \
        {                                                                                        \
            "count", VALUE_INT, INT32_MIN, INT32_MAX, "In steps of offset_step; 0 is no offset." \
        }                                                                                        \
    }

static const struct function functions[] = {
    { .name = "set_word",
      .id = FE5680A_SET_WORD,
      .help = "Send a raw tuning word.",
      .args = { { "word", VALUE_TEXT, .help = "Eight hex digits, such as 2ABB5040." } } },
    { .name = "store_default",
      .id = FE5680A_STORE_DEFAULT,
      .help = "Make the present word the one that the unit starts with.",
      .warning = "it wears the EEPROM and overwrites the factory's word",
      .admin = true },
    { .name = "set_offset",
      .id = FE5680A_SET_OFFSET,
      .help = "Trim a binary unit's 10 MHz until it loses power.",
      .args = COUNT_ARG },
    { .name = "store_offset",
      .id = FE5680A_STORE_OFFSET,
      .help = "Trim a binary unit's 10 MHz for good.",
      .warning = "it wears the EEPROM and overwrites the factory's offset",
      .args = COUNT_ARG,
      .admin = true },
};

static const char *const keepsakes[] = { "found_word", "replaced_word", "found_offset",
                                         "replaced_offset", NULL };

static const struct filter no_filters[] = { { 0 } };

static bool read_calibration(const struct fe5680a_settings *settings, struct word_scale *scale,
                             const char **key, struct outcome *outcome)
{
    const struct setting_file *file = &settings->calibration_file;
    bool has_freq = settings->calibration_hz != 0;
    bool has_word = settings->calibration_word[0] != '\0';
    uint32_t word = 0;

    *key = file->path[0] ? "calibration_file" : has_word ? "calibration_word" : "calibration_hz";
    if (file->path[0] && (has_freq || has_word))
        return outcome_fail(outcome, REASON_INVALID,
                            "give calibration_file, or calibration_hz and calibration_word, but "
                            "not both");
    if (file->path[0])
        return ruby_set_parse(file->text, scale, outcome) ||
               outcome_fail(outcome, outcome->reason, "%.100s: %s", file->path, outcome->message);
    if (has_freq != has_word)
        return outcome_fail(outcome, REASON_INVALID,
                            "calibration_hz and calibration_word are a pair: give both, as in "
                            "8388608 and 2ABB5040");
    return !has_word || (word_parse(settings->calibration_word, &word, outcome) &&
                         word_scale_of_pair(settings->calibration_hz, word, scale, outcome));
}

bool fe5680a_read_trim(const struct fe5680a_settings *settings, struct fe5680a_trim *trim,
                       const char **key, struct outcome *outcome)
{
    *trim = (struct fe5680a_trim){ 0 };
    if (!read_calibration(settings, &trim->calibration, key, outcome))
        return false;
    *key = "offset_step";
    return (decimal_parse(settings->offset_step, PARTS_IN_ONE, &trim->offset_step) &&
            trim->offset_step > 0 && trim->offset_step <= OFFSET_STEP_MAX) ||
           outcome_fail(outcome, REASON_INVALID,
                        "offset_step takes a number from 1e-18 to 1e-9, such as 6.8e-13, not "
                        "\"%.40s\"",
                        settings->offset_step);
}

static enum ptt_method natural_ptt(const void *settings UNUSED)
{
    return PTT_NONE;
}

/* Twice, since nobody reads it back. The first CR ends a line that has lost its own. */
static const char *const silence[] = { "\rF=00000000\r", "\rF=00000000\r", NULL };

static bool describe(const struct driver_setup *setup, struct caps *caps,
                     struct serial_format *serial, const char **key, struct outcome *outcome)
{
    const struct fe5680a_settings *settings = setup->settings;
    nanos word_time = fe5680a_link_word_time(settings);
    struct fe5680a_trim trim;

    if (!fe5680a_read_trim(settings, &trim, key, outcome))
        return false;
    if (setup->ptt != PTT_NONE) {
        *key = setup->ptt == PTT_GPIO && (setup->wired & LINE_PTT) ? "ptt_line" : "ptt";
        return outcome_fail(outcome, REASON_INVALID,
                            "a rubidium synthesizer has no PTT; remove ptt and ptt_line");
    }
    *serial = FE5680A_SERIAL;
    caps->model = fe5680a_model.name;
    caps->maker = "FEI";
    caps->title = "FE-5680A";
    caps->tunes = (struct freq_range){ 0, FE5680A_HIGHEST };
    caps->step = 1; /* the true step differs from unit to unit, so the driver does the rounding */
    caps->modes = MODE_BIT(MODE_CW);
    caps->filters = no_filters;
    caps->start_freq = 10 * MHZ;
    caps->start_mode = MODE_CW;
    caps->reads_freq = true;
    caps->is_generator = true;
    caps->shortest_element = MAX(settings->shortest_element, word_time);
    caps->keying_refusal = "a signal generator has no PTT; set a frequency for a carrier, and 0 "
                           "for off";
    caps->last_words = (struct last_words){ silence, fe5680a_link_reading_time(settings) };
    caps->keepsakes = keepsakes;
    caps->functions = functions;
    caps->function_count = COUNT_OF(functions);
    return true;
}

const struct model fe5680a_model = {
    .name = "fe5680a",
    .alias = "fe5650a",
    .settings = { setting_rows, sizeof(struct fe5680a_settings) },
    .natural_ptt = natural_ptt,
    .describe = describe,
    .driver = &fe5680a_driver,
    .simulator = &fe5680a_simulator,
};
