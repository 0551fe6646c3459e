/* Commands that start patterns, and show the one that runs. */
#include <strings.h>
#include <time.h>

#include "clients/shackctl/beacons/rehearsal.h"
#include "clients/shackctl/beacons/request.h"
#include "clients/shackctl/files.h"
#include "clients/shackctl/order.h"
#include "clients/shackctl/wording.h"
#include "protocol/pattern/script.h"
#include "protocol/pattern/wspr.h"

#define UTF32_GROWTH 4

static nanos field_seconds(const cJSON *object, const char *name)
{
    return (nanos)(field_number(object, name) * (double)SECONDS);
}

static void word_pattern(const cJSON *state, struct text *out)
{
    const cJSON *pattern = field(state, "pattern");
    time_t next = (time_t)field_number(pattern, "next_at");
    struct tm utc;

    text_printf(out, "%s: ", field_text(state, "radio"));
    if (!cJSON_IsObject(pattern)) {
        text_add(out, "no pattern is running");
        return;
    }
    text_printf(out, "%s on %s, ", field_text(pattern, "title"),
                freq_pretty(field_freq(pattern, "hz")).text);
    if (field_is(pattern, "state", "running"))
        text_printf(out, "pass %.0f, at %s of %s", field_number(pattern, "pass"),
                    duration_pretty(field_seconds(pattern, "position")).text,
                    duration_pretty(field_seconds(pattern, "seconds")).text);
    else if (next && gmtime_r(&next, &utc))
        text_printf(out, "waiting for %02d:%02d:%02d UTC", utc.tm_hour, utc.tm_min, utc.tm_sec);
    else
        text_printf(out, "waiting: %s", field_text(pattern, "reason"));
    if (*field_text(pattern, "ignored"))
        text_printf(out, "; ignored: %s", field_text(pattern, "ignored"));
}

/* A rehearsal asks no daemon for the radios' names, so it passes over one that is given. */
static bool take_radio(struct session *session, const char *command, struct order *order,
                       bool seems_named)
{
    if (!is_rehearsal(session))
        return command_choose_radio(session, command, order);
    if (seems_named)
        order_take(order);
    return true;
}

static bool start_configured(struct session *session, const struct order *order,
                             const struct recipe *recipe)
{
    if (!recipe_is_empty(recipe))
        return usage_fail(session, "the configured beacon takes no text and no options");
    if (say_state(session, recipe_send(session, order, recipe), word_pattern))
        return true;
    return session->failure.reason == REASON_INVALID &&
           usage_fail(session, "%s has no beacon in its section of the configuration",
                      field_text(order->radio, "name"));
}

/* `source` names the file that a mistake would be in, or is NULL. */
static bool carry_out(struct session *session, const struct order *order, struct recipe *recipe,
                      const char *source)
{
    struct beacon beacon;
    struct outcome outcome;

    if (!recipe_take_options(session, recipe))
        return false;
    if (recipe->mode == BEACON_UNSAID)
        return start_configured(session, order, recipe);
    if (!beacon_make(recipe, &beacon, &outcome))
        return usage_fail(session, "%s%s%s", source ? source : "", source ? ": " : "",
                          outcome.message);
    bool done = is_rehearsal(session)
                    ? rehearse(session, &beacon)
                    : say_state(session, recipe_send(session, order, recipe), word_pattern);

    beacon_free(&beacon);
    return done;
}

static bool run_pattern(struct session *session, struct order *order)
{
    struct recipe recipe = { .mode = BEACON_SCRIPT, .dbm = WSPR_NO_POWER };
    struct text script = { 0 };

    if (!take_radio(session, "pattern", order, order->word_count == 2))
        return false;
    if (order->word_count == 0 && !is_rehearsal(session))
        return say_state(session, session_call(session, "get_state", params_for(order->radio)),
                         word_pattern);
    if (order->word_count != 1)
        return usage_fail(session, "give one script: shackctl pattern [RADIO] FILE");
    if (strcasecmp(order->words[0], "stop") == 0 && !file_has_contents(order->words[0]))
        return usage_fail(session, "shackctl stop ends a pattern");
    bool done =
        file_read_text(session, order->words[0], UTF32_GROWTH * (size_t)SCRIPT_SIZE_MAX, &script);

    recipe.script = text_string(&script);
    done = done && carry_out(session, order, &recipe, order->words[0]);
    text_free(&script);
    return done;
}

static enum beacon_mode mode_named(const char *word)
{
    for (enum beacon_mode mode = BEACON_QRSS; mode <= BEACON_SWEEP; mode++) {
        if (strcasecmp(word, beacon_mode_names[mode]) == 0)
            return mode;
    }
    return BEACON_UNSAID;
}

static bool run_beacon(struct session *session, struct order *order)
{
    struct recipe recipe = { .dbm = WSPR_NO_POWER };
    struct text text = { 0 };

    if (!take_radio(session, "beacon", order,
                    order->word_count > 1 && !mode_named(order->words[0]) &&
                        mode_named(order->words[1])))
        return false;
    const char *mode = order_take(order);

    if (!mode)
        return usage_fail(session, "give a mode: qrss, fskcw, dfcw, hell, sweep, or configured");
    if (strcasecmp(mode, "wspr") == 0 || strcasecmp(mode, "stop") == 0)
        return usage_fail(session, "that is a command of its own; see shackctl help %s", mode);
    recipe.mode = (int)mode_named(mode);
    if (!recipe.mode && (strcasecmp(mode, "configured") != 0 || is_rehearsal(session)))
        return usage_fail(session, "the modes are qrss, fskcw, dfcw, hell and sweep, not \"%.40s\"",
                          mode);
    for (const char *word; (word = order_take(order));)
        text_printf(&text, "%s%s", text.length > 0 ? " " : "", word);
    recipe.text = text.data;
    bool done = carry_out(session, order, &recipe, NULL);

    text_free(&text);
    return done;
}

static bool run_wspr(struct session *session, struct order *order)
{
    struct recipe recipe = { .mode = BEACON_WSPR };
    struct outcome outcome;

    if (!take_radio(session, "wspr", order, order->word_count == 4))
        return false;
    if (order->word_count != 3)
        return usage_fail(session, "give a call, a locator and a power, as in: N0CAL FN42 23");
    recipe.call = order_take(order);
    recipe.locator = order_take(order);
    if (!wspr_parse_power(order_take(order), &recipe.dbm, &outcome))
        return usage_fail(session, "%s", outcome.message);
    return carry_out(session, order, &recipe, NULL);
}

#define COMMON_OPTIONS "--freq=", "--once", "--dry-run", "--column=", "--export="
#define COMMON_HELP                                                             \
    "  --freq FREQ        The nominal frequency; else the one last set\n"       \
    "  --once             End after one pass\n"                                 \
    "  --dry-run          Only draw it, and give its length; needs no daemon\n" \
    "  --column SECONDS   The time that a column of the drawing covers\n"       \
    "  --export FILE      Only write it as a .scp script; - is standard output\n"
#define PAUSE_HELP "  --pause SECONDS    Switch off for so long between passes\n"

const struct command beacons_commands[] = {
    { .name = "pattern",
      .usage = "[RADIO] [FILE]",
      .max_words = 2,
      .run = run_pattern,
      .summary = "Run a .scp script on a synthesizer, or show the pattern that runs",
      .details = "The daemon runs it until shackctl stop.\n\n" COMMON_HELP PAUSE_HELP
                 "\n  shackctl pattern rb ramp.scp --freq 10.14M\n"
                 "  shackctl pattern --dry-run ramp.scp\n",
      .options = (const char *const[]){ COMMON_OPTIONS, "--pause=", NULL } },
    { .name = "beacon",
      .usage = "[RADIO] qrss|fskcw|dfcw|hell TEXT, or sweep, or configured",
      .max_words = ANY_NUMBER,
      .run = run_beacon,
      .summary = "Send a text for a slow waterfall, or a sweep",
      .details =
          "configured starts the configuration's beacon again after a stop.\n\n"
          "  --element SECONDS  A Morse dot (3), or a dot of Hell or step of a sweep (1)\n"
          "  --shift FREQ       Between tones (5; Hell 1; a sweep 1/100 of its span)\n"
          "  --span FREQ        How far a sweep goes; negative goes down\n" PAUSE_HELP COMMON_HELP
          "\n  shackctl beacon rb fskcw N0CALL --element 6 --freq 10140050\n"
          "  shackctl beacon --dry-run hell N0CALL\n",
      .options = (const char *const[]){ COMMON_OPTIONS,
                                        "--pause=", "--element=", "--shift=", "--span=", NULL } },
    { .name = "wspr",
      .usage = "[RADIO] CALL LOCATOR POWER",
      .max_words = 4,
      .run = run_wspr,
      .summary = "Send WSPR on even UTC minutes",
      .details = "POWER is in dBm, or such as 200mW. The frequency is the middle of the signal,\n"
                 "not a receiver's dial.\n\n"
                 "  --band BAND        The middle of the WSPR window of 2200m to 17m\n"
                 "  --duty PERCENT     The share of two-minute slots to use; default 20\n"
                 "  --ignore-clock     Send though the clock is not synchronised\n" COMMON_HELP
                 "\n  shackctl wspr rb N0CAL FN42 23 --band 30m\n",
      .options =
          (const char *const[]){ COMMON_OPTIONS, "--band=", "--duty=", "--ignore-clock", NULL } },
    { 0 },
};
