#include "protocol/pattern/beacon.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/freq_spelling.h"
#include "protocol/pattern/lettering.h"
#include "protocol/pattern/script.h"
#include "protocol/pattern/wspr.h"
#include "protocol/utf8.h"

#define BARE_NOMINAL_MIN (100 * KHZ) /* below every band, and above each in kHz */
#define DEFAULT_DUTY 20
#define DEFAULT_SWEEP_STEPS 100

const char *const beacon_mode_names[] = { "auto", "script", "qrss", "fskcw", "dfcw",
                                          "hell", "sweep",  "wspr", NULL };

enum ingredient {
    SCRIPT,
    TEXT,
    ELEMENT,
    PAUSE,
    SHIFT,
    SPAN,
    CALL,
    LOCATOR,
    POWER,
    BAND,
    DUTY,
    CLOCK
};

static const char *const ingredient_names[] = {
    "script", "text",    "element", "pause", "shift", "span",
    "call",   "locator", "power",   "band",  "duty",  "clock override",
};

#define WITH(ingredient) (1U << (ingredient))
#define TIMED (WITH(ELEMENT) | WITH(PAUSE))

static unsigned ingredients_of(const struct recipe *recipe)
{
    const bool given[] = {
        [SCRIPT] = recipe->script,
        [TEXT] = recipe->text,
        [ELEMENT] = recipe->element,
        [PAUSE] = recipe->pause,
        [SHIFT] = recipe->shift,
        [SPAN] = recipe->span,
        [CALL] = recipe->call,
        [LOCATOR] = recipe->locator,
        [POWER] = recipe->dbm != WSPR_NO_POWER,
        [BAND] = recipe->band,
        [DUTY] = recipe->duty,
        [CLOCK] = recipe->ignore_clock,
    };
    unsigned set = 0;

    for (size_t i = 0; i < COUNT_OF(given); i++)
        set |= given[i] ? WITH(i) : 0;
    return set;
}

static bool make_script(const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome)
{
    string_copy(beacon->title, sizeof beacon->title, "script");
    return script_read(recipe->script, &beacon->pattern, outcome);
}

static bool make_lettering(const struct recipe *recipe, struct beacon *beacon,
                           struct outcome *outcome)
{
    const char *mode = beacon_mode_names[recipe->mode];

    if (strlen(recipe->text) > BEACON_TEXT_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "a beacon's text may have at most %d bytes",
                            BEACON_TEXT_MAX);
    (recipe->mode == BEACON_HELL ? hell_add : slow_morse_add)(&beacon->pattern, recipe);
    beacon->pattern.repeats = true;
    string_format(beacon->title, sizeof beacon->title, "%s %s", mode, recipe->text);
    return beacon->pattern.count > 0 ||
           outcome_fail(outcome, REASON_INVALID,
                        "%s can send nothing of \"%.40s\"; use letters and digits", mode,
                        recipe->text);
}

static bool make_sweep(const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome)
{
    freq_t width = llabs(recipe->span);
    freq_t step = recipe->shift ? llabs(recipe->shift) : MAX(width / DEFAULT_SWEEP_STEPS, 1);

    if (step > width || width / step >= PATTERN_STEPS_MAX)
        return outcome_fail(outcome, step > width ? REASON_INVALID : REASON_LIMIT,
                            "a sweep has from 2 to %d steps; choose a shift that suits the span",
                            PATTERN_STEPS_MAX);
    for (freq_t offset = 0; offset <= width; offset += step)
        pattern_add_tone(&beacon->pattern, recipe->span < 0 ? -offset : offset, recipe->element);
    beacon->pattern.repeats = true;
    string_format(beacon->title, sizeof beacon->title, "sweep over %s in steps of %s",
                  freq_pretty(recipe->span).text, freq_pretty(step).text);
    return true;
}

static bool make_wspr(const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome)
{
    uint8_t symbols[WSPR_SYMBOLS];

    if (recipe->band && recipe->nominal)
        return outcome_fail(outcome, REASON_INVALID, "give wspr a band or a frequency, not both");
    if ((recipe->band && !wspr_band_centre(recipe->band, &beacon->nominal, outcome)) ||
        !wspr_encode(recipe->call, recipe->locator, recipe->dbm, symbols, outcome))
        return false;
    /* The nominal frequency is the middle of the four tones, which is what receivers report. */
    for (size_t i = 0; i < WSPR_SYMBOLS; i++)
        pattern_add_tone(&beacon->pattern, (2 * symbols[i] - 3) * (WSPR_TONE_SPACING / 2),
                         WSPR_SYMBOL_TIME);
    beacon->duty = recipe->duty ? recipe->duty : DEFAULT_DUTY;
    beacon->ignore_clock = recipe->ignore_clock;
    string_format(beacon->title, sizeof beacon->title, "wspr %s %.4s %d", recipe->call,
                  recipe->locator, recipe->dbm);
    return true;
}

static const struct maker {
    bool (*make)(const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome);
    unsigned needs, takes;
    nanos element;
    freq_t shift;
} makers[] = {
    [BEACON_SCRIPT] = { make_script, WITH(SCRIPT), WITH(PAUSE), 0, 0 },
    [BEACON_QRSS] = { make_lettering, WITH(TEXT), TIMED, 3 * SECONDS, 0 },
    [BEACON_FSKCW] = { make_lettering, WITH(TEXT), TIMED | WITH(SHIFT), 3 * SECONDS, 5 * HZ },
    [BEACON_DFCW] = { make_lettering, WITH(TEXT), TIMED | WITH(SHIFT), 3 * SECONDS, 5 * HZ },
    [BEACON_HELL] = { make_lettering, WITH(TEXT), TIMED | WITH(SHIFT), SECONDS, HZ },
    [BEACON_SWEEP] = { make_sweep, WITH(SPAN), TIMED | WITH(SHIFT), SECONDS, 0 },
    [BEACON_WSPR] = { make_wspr, WITH(CALL) | WITH(LOCATOR) | WITH(POWER),
                      WITH(BAND) | WITH(DUTY) | WITH(CLOCK), 0, 0 },
};

/* Settles the mode, checks that the recipe suits it, and fills in its defaults. */
static bool complete(struct recipe *recipe, struct outcome *outcome)
{
    if (recipe->mode == BEACON_UNSAID && !recipe->script && !recipe->call)
        return outcome_fail(outcome, REASON_INVALID,
                            "give a script, or a mode: qrss, fskcw, dfcw, hell, sweep or wspr");
    if (recipe->mode == BEACON_UNSAID)
        recipe->mode = recipe->script ? BEACON_SCRIPT : BEACON_WSPR;
    const struct maker *maker = &makers[recipe->mode];
    unsigned missing = maker->needs & ~ingredients_of(recipe);
    unsigned extra = ingredients_of(recipe) & ~(maker->needs | maker->takes);

    if (missing || extra)
        return outcome_fail(outcome, REASON_INVALID, "a %s beacon %s %s",
                            beacon_mode_names[recipe->mode], missing ? "needs its" : "takes no",
                            ingredient_names[__builtin_ctz(missing ? missing : extra)]);
    recipe->element = recipe->element ? recipe->element : maker->element;
    recipe->shift = recipe->shift ? recipe->shift : maker->shift;
    return true;
}

bool recipe_is_empty(const struct recipe *recipe)
{
    return recipe->mode == BEACON_UNSAID && !recipe->nominal && !recipe->once &&
           !ingredients_of(recipe);
}

bool beacon_parse_nominal(const char *text, freq_t *nominal, struct outcome *outcome)
{
    struct typed_freq typed;

    if (!freq_parse(text, &typed, outcome))
        return false;
    if (typed.freq <= 0)
        return outcome_fail(outcome, REASON_INVALID, "give a frequency above 0");
    if (!typed.has_unit && typed.freq < BARE_NOMINAL_MIN)
        return outcome_fail(outcome, REASON_INVALID, "%s needs a unit: write %sM, %sk or %sHz",
                            text, text, text, text);
    *nominal = typed.freq;
    return true;
}

bool beacon_make(const struct recipe *recipe, struct beacon *beacon, struct outcome *outcome)
{
    struct recipe whole = *recipe;

    *beacon = (struct beacon){ .nominal = recipe->nominal, .once = recipe->once };
    if (!complete(&whole, outcome) || !makers[whole.mode].make(&whole, beacon, outcome)) {
        beacon_free(beacon);
        return false;
    }
    beacon->mode = (enum beacon_mode)whole.mode;
    beacon->pattern.repeats &= !recipe->once;
    if (beacon->pattern.repeats)
        pattern_add_silence(&beacon->pattern, recipe->pause);
    utf8_make_printable(beacon->title);
    if (!beacon->pattern.overflowed)
        return true;
    beacon_free(beacon);
    return outcome_fail(outcome, REASON_LIMIT,
                        "one pass of a pattern may have at most %d steps and last %d days",
                        PATTERN_STEPS_MAX, PATTERN_DAYS_MAX);
}

void beacon_free(struct beacon *beacon)
{
    pattern_free(&beacon->pattern);
    *beacon = (struct beacon){ 0 };
}

bool beacon_repeats(const struct beacon *beacon)
{
    return beacon->mode == BEACON_WSPR ? !beacon->once : beacon->pattern.repeats;
}

bool beacon_check_fits(const struct beacon *beacon, const struct caps *caps, const char *radio,
                       struct outcome *outcome)
{
    struct pattern_extent extent = pattern_measure(&beacon->pattern);
    freq_t low = beacon->nominal + extent.offsets.low;
    freq_t high = beacon->nominal + extent.offsets.high;

    if (low <= 0 || low < caps->tunes.low || high > caps->tunes.high)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                            "the pattern reaches %s, and %s makes tones above 0 and up to %s",
                            freq_pretty(high > caps->tunes.high ? high : low).text, radio,
                            freq_pretty(caps->tunes.high).text);
    if (extent.shortest < caps->shortest_element)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                            "the pattern has a step of %s, and the shortest element of %s is %s; "
                            "slow the pattern down",
                            duration_pretty(extent.shortest).text, radio,
                            duration_pretty(caps->shortest_element).text);
    return beacon->mode != BEACON_WSPR || wspr_check_not_dial(beacon->nominal, outcome);
}
