/* The methods of the pattern timer. */
#include "protocol/json/methods.h"

#include "protocol/pattern/beacon.h"
#include "protocol/pattern/script.h"
#include "protocol/pattern/wspr.h"

// clang-format off
#define ORDER(verb_, mode_) \
    COMMAND(.kind = COMMAND_PATTERN, \
            .pattern = { .verb = (verb_), .recipe = { .mode = (mode_), .dbm = WSPR_NO_POWER } })
#define IN_RECIPE(member) IN_COMMAND(pattern.recipe.member)
#define WORD_MAX 40

#define SCRIPT(need) \
    PARAM("script", param_text, need, "The text of a .scp file.", IN_RECIPE(script), .max = SCRIPT_SIZE_MAX)
#define SENDING \
    PARAM("hz", param_freq, OPTIONAL, "The nominal frequency. Left out, the one last set.", \
          IN_RECIPE(nominal), .min = 1, .max = FREQ_MAX), \
    PARAM("once", param_bool, OPTIONAL, "true ends it after one pass.", IN_RECIPE(once))
#define PAUSE \
    PARAM("pause_seconds", param_seconds, OPTIONAL, "How long the output is off between passes.", \
          IN_RECIPE(pause), .max = PATTERN_ELEMENT_MAX)
#define GENERATED \
    PARAM("mode", param_choice, OPTIONAL, "qrss, fskcw, dfcw, hell or sweep.", \
          IN_RECIPE(mode), .choices = beacon_mode_names), \
    PARAM("text", param_text, OPTIONAL, "What to send; not for a sweep.", \
          IN_RECIPE(text), .max = BEACON_TEXT_MAX), \
    PARAM("element_seconds", param_seconds, OPTIONAL, \
          "A Morse dot (3 by default), or a dot of Hell or a step of a sweep (1).", \
          IN_RECIPE(element), .min = PATTERN_ELEMENT_MIN, .max = PATTERN_ELEMENT_MAX), \
    PARAM("shift_hz", param_freq, OPTIONAL, \
          "Between tones: by default 5, for Hell 1, and for a sweep a hundredth of the span.", \
          IN_RECIPE(shift), .min = -PATTERN_SHIFT_MAX, .max = PATTERN_SHIFT_MAX), \
    PARAM("span_hz", param_freq, OPTIONAL, "How far a sweep goes from `hz`; negative goes down.", \
          IN_RECIPE(span), .min = -PATTERN_SHIFT_MAX, .max = PATTERN_SHIFT_MAX)
#define WSPR(need) \
    PARAM("call", param_text, need, "The call sign for WSPR.", IN_RECIPE(call), .max = WORD_MAX), \
    PARAM("locator", param_text, need, "Such as FN42.", IN_RECIPE(locator), .max = WORD_MAX), \
    PARAM("dbm", param_int, need, "The power to report. It ends in 0, 3 or 7.", \
          IN_RECIPE(dbm), .max = WSPR_DBM_MAX), \
    PARAM("band", param_text, OPTIONAL, "In place of `hz`: the middle of the WSPR window of 2200m to 17m.", \
          IN_RECIPE(band), .max = WORD_MAX), \
    PARAM("duty", param_int, OPTIONAL, "The percentage of two-minute slots to use; 20 by default.", \
          IN_RECIPE(duty), .min = 1, .max = 100), \
    PARAM("ignore_clock", param_bool, OPTIONAL, "true sends though the clock is not synchronised.", \
          IN_RECIPE(ignore_clock))
#define FIRST_STEP \
    PARAM("first_step", param_int, OPTIONAL, "Where the list begins: an earlier reply's `next_step`.", \
          IN_COMMAND(pattern.first_step), .max = PATTERN_STEPS_MAX)

const struct method pattern_methods[] = {
    { .name = "start_pattern", ORDER(PATTERN_START, BEACON_SCRIPT),
      .params = { RADIO_PARAM, SCRIPT(REQUIRED), SENDING, PAUSE },
      .help = "Run a script, in place of any pattern that runs. It outlives this connection; `stop` ends it." },

    { .name = "start_beacon", ORDER(PATTERN_START, BEACON_UNSAID),
      .params = { RADIO_PARAM, GENERATED, SENDING, PAUSE },
      .help = "Send a text slowly, or a sweep. With only `radio`, start the configured beacon again." },

    { .name = "start_wspr", ORDER(PATTERN_START, BEACON_WSPR),
      .params = { RADIO_PARAM, WSPR(REQUIRED), SENDING },
      .help = "Send WSPR on even UTC minutes. `hz` is the middle of the signal, not a receiver's dial." },

    { .name = "get_pattern", .action = ACTION_QUERY, ORDER(PATTERN_GET, BEACON_UNSAID),
      .params = { RADIO_PARAM, FIRST_STEP },
      .help = "Read the steps of the pattern that runs, and where it is at this moment.",
      .result = "As for preview_pattern, with `id`, `pass` and `position`; null if none runs." },

    { .name = "preview_pattern", .action = ACTION_QUERY, ORDER(PATTERN_PREVIEW, BEACON_UNSAID),
      .params = { RADIO_PARAM, SCRIPT(OPTIONAL), GENERATED, WSPR(OPTIONAL), SENDING, PAUSE, FIRST_STEP },
      .help = "Work out a script, a beacon or a WSPR message without sending it.",
      .result = "An object with `seconds`, `ignored`, `problem` and up to 2000 `steps`." },

    { .name = "export_pattern", .action = ACTION_QUERY, ORDER(PATTERN_EXPORT, BEACON_UNSAID),
      .params = { RADIO_PARAM, GENERATED, WSPR(OPTIONAL), SENDING, PAUSE },
      .help = "Write a beacon as a .scp script, if it fits one.",
      .result = "An object with `script`, and `retune_hz` to add to the nominal frequency." },

    { 0 },
};
// clang-format on
