/* Generated beacons: their shapes, their scripts, and WSPR's symbols. */
#include "protocol/pattern/beacon.h"
#include "protocol/pattern/drawing.h"
#include "protocol/pattern/script.h"
#include "protocol/pattern/wspr.h"
#include "tests/unit/support/check.h"

/* What WSJT-X makes of "K1ABC FN42 37". */
static const char known_symbols[] =
    "330020001020131222100323133220200032012322002232110233210221321222033030301210212"
    "032132003323032203020201023021112330231212221332000010320132222202332323320031222";

#define RECIPE(...) (&(struct recipe){ .dbm = WSPR_NO_POWER, __VA_ARGS__ })

static struct beacon make(const struct recipe *recipe)
{
    struct beacon beacon;
    struct outcome outcome;

    if (!beacon_make(recipe, &beacon, &outcome))
        fail_msg("%s", outcome.message);
    return beacon;
}

static void assert_refused(const struct recipe *recipe, const char *words)
{
    struct beacon beacon;
    struct outcome outcome;

    assert_false(beacon_make(recipe, &beacon, &outcome));
    assert_contains(outcome.message, words);
}

/* The script must also read back as the very same steps. */
static void assert_exports(const struct recipe *recipe, const char *start)
{
    struct beacon beacon = make(recipe);
    struct pattern back = { 0 };
    struct text script = { 0 };
    struct outcome outcome;
    freq_t retune;

    assert_true(script_write(&beacon.pattern, beacon.title, &script, &retune, &outcome));
    assert_contains(text_string(&script), start);
    assert_true(script_read(text_string(&script), &back, &outcome));
    assert_int_equal(back.count, beacon.pattern.count);
    assert_int_equal(back.length, beacon.pattern.length);
    assert_int_equal(back.repeats, beacon.pattern.repeats);
    for (size_t i = 0; i < back.count; i++) {
        assert_int_equal(back.steps[i].at, beacon.pattern.steps[i].at);
        assert_int_equal(back.steps[i].on, beacon.pattern.steps[i].on);
        assert_int_equal(back.steps[i].offset + back.steps[i].on * retune,
                         beacon.pattern.steps[i].offset);
    }
    text_free(&script);
    pattern_free(&back);
    beacon_free(&beacon);
}

TEST(each_mode_has_its_shape_and_survives_export)
{
    assert_exports(RECIPE(.mode = BEACON_QRSS, .text = " ae  t"),
                   "3\r\n1\r\n8X888XXX8XXXXXXX888XXXXXXX\r\n");
    assert_exports(RECIPE(.mode = BEACON_FSKCW, .text = "AE", .once = true),
                   "3\r\n5\r\n9899988898888888Q\r\n");
    assert_exports(RECIPE(.mode = BEACON_DFCW, .text = "AE", .shift = -2 * HZ),
                   "1\r\n2\r\n888X777XXX888XXXXXXXXX\r\n");
    assert_exports(RECIPE(.mode = BEACON_HELL, .text = "L"), "1\r\n1\r\n89ABCDE8XXXXXX8XXXXXX8");
    assert_exports(
        RECIPE(.mode = BEACON_SWEEP, .span = 15 * HZ, .shift = HZ, .pause = 33 * SECONDS),
        "1\r\n1\r\n0123456789ABCDEFSFXXS0X\r\n");
    assert_exports(&(struct recipe){ .call = "K1ABC", .locator = "FN42", .dbm = 37 },
                   "0.682666667\r\n0.732422\r\nBB5595");
}

TEST(a_sweep_of_many_tones_is_no_script)
{
    struct beacon beacon = make(RECIPE(.mode = BEACON_SWEEP, .span = -KHZ));
    struct text script = { 0 };
    struct outcome outcome;
    freq_t retune;

    assert_int_equal(beacon.pattern.steps[100].offset, -KHZ);
    assert_false(script_write(&beacon.pattern, "", &script, &retune, &outcome));
    assert_contains(outcome.message, "16 evenly spaced tones");
    beacon_free(&beacon);
}

TEST(hell_is_legible_in_the_drawing_and_names_what_it_lacks)
{
    struct beacon beacon = make(RECIPE(.mode = BEACON_HELL, .text = "f~l"));
    struct text drawing = { 0 };

    pattern_draw(&beacon.pattern, 0, &drawing);
    assert_contains(text_string(&drawing), "6 Hz |##### #\n");
    assert_contains(text_string(&drawing), "3 Hz |####  #\n");
    assert_contains(text_string(&drawing), "0 Hz |#     #####\n");
    assert_string_equal(beacon.pattern.ignored, "~");
    text_free(&drawing);
    beacon_free(&beacon);
}

TEST(a_recipe_must_suit_its_mode)
{
    assert_refused(RECIPE(.mode = BEACON_QRSS), "needs its text");
    assert_refused(RECIPE(.mode = BEACON_QRSS, .text = "E", .span = HZ), "takes no span");
    assert_refused(RECIPE(.mode = BEACON_FSKCW, .text = "~ ~"), "can send nothing");
    assert_refused(RECIPE(.mode = BEACON_HELL, .text = " "), "can send nothing");
    assert_refused(RECIPE(.mode = BEACON_SWEEP, .span = MHZ, .shift = 1), "1000000 steps");
}

TEST(wspr_matches_wsjtx)
{
    uint8_t symbols[WSPR_SYMBOLS];
    struct outcome outcome;

    assert_true(wspr_encode("k1abc", "fn42ax", 37, symbols, &outcome));
    for (size_t i = 0; i < WSPR_SYMBOLS; i++)
        assert_int_equal(symbols[i], known_symbols[i] - '0');
}

TEST(wspr_refuses_what_it_cannot_say)
{
    static const char *const calls[] = { "", "K1", "N0CALL", "K1ABC/P", "KABC", "K1A2", "K1 AB" };
    struct outcome outcome;
    int dbm;

    for (size_t i = 0; i < COUNT_OF(calls); i++)
        assert_refused(&(struct recipe){ .call = calls[i], .locator = "FN42" },
                       "cannot send the call");
    assert_refused(&(struct recipe){ .call = "K1ABC", .locator = "SN42" }, "no locator");
    assert_refused(&(struct recipe){ .call = "K1ABC", .locator = "FN42", .dbm = 25 }, "23 or 27");
    assert_true(wspr_parse_power("200 mW", &dbm, &outcome) && dbm == 23);
    assert_true(wspr_parse_power("5W", &dbm, &outcome) && dbm == 37);
    assert_false(wspr_parse_power("23.5", &dbm, &outcome));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_has_its_shape_and_survives_export),
        cmocka_unit_test(a_sweep_of_many_tones_is_no_script),
        cmocka_unit_test(hell_is_legible_in_the_drawing_and_names_what_it_lacks),
        cmocka_unit_test(a_recipe_must_suit_its_mode),
        cmocka_unit_test(wspr_matches_wsjtx),
        cmocka_unit_test(wspr_refuses_what_it_cannot_say),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
