/* Reading .scp scripts. */
#include "protocol/pattern/beacon.h"
#include "protocol/pattern/script.h"
#include "tests/unit/support/check.h"

/* As "offset/seconds" for each step, then "+" if it repeats. */
static void assert_reads_as(const char *script, const char *expected, const char *ignored)
{
    struct pattern pattern = { 0 };
    struct outcome outcome;
    struct text steps = { 0 };

    if (!script_read(script, &pattern, &outcome))
        fail_msg("%s", outcome.message);
    for (size_t i = 0; i < pattern.count; i++) {
        const struct pattern_step *step = &pattern.steps[i];

        text_printf(&steps, "%s/%s ", step->on ? freq_in_hz(step->offset).text : "x",
                    freq_in_hz((pattern_step_end(&pattern, i) - step->at) / MICROSECONDS).text);
    }
    text_add(&steps, pattern.repeats ? "+" : ".");
    assert_string_equal(text_string(&steps), expected);
    assert_string_equal(pattern.ignored, ignored);
    text_free(&steps);
    pattern_free(&pattern);
}

static void assert_refused(const char *script, const char *words)
{
    struct beacon beacon;
    struct outcome outcome;

    assert_false(
        beacon_make(&(struct recipe){ .script = script, .dbm = WSPR_NO_POWER }, &beacon, &outcome));
    assert_contains(outcome.message, words);
}

TEST(tones_speeds_and_the_end_are_read)
{
    assert_reads_as("3\n0.5\nS2 888 XX S0 6789A Q FF?\nA comment: 123\n",
                    "0/27 x/18 -1/3 -0.5/3 0/3 0.5/3 1/3 .", "");
    assert_reads_as("0.25\n-2\n0F", "16/0.25 -14/0.25 +", "");
}

TEST(scripts_are_read_as_owners_have_them)
{
    static const char *const scripts[] = {
        "1.5\r\n0.5\r\n9XA\r\n\x1a",
        "\xEF\xBB\xBF"
        "1,5\n0,5\n9xa",
        "\n\n 1.5 \n\n\t.5\n  \n9 X A\n",
        "1.5\r0.5\r9XA\x1a"
        "FFF",
        "1.5 seconds\n0.5 Hz ; remark\n9XA\n",
    };

    for (size_t i = 0; i < COUNT_OF(scripts); i++)
        assert_reads_as(scripts[i], "0.5/1.5 x/1.5 1/1.5 +", "");
}

TEST(what_is_ignored_is_named_once)
{
    assert_reads_as("1\n1\n8-9-\u00e9 S", "0/1 1/1 +", "-\u00e9S");
}

TEST(a_mistake_names_its_line)
{
    assert_refused("", "three lines");
    assert_refused("0\n1\n8", "line 1");
    assert_refused("500 ms\n1\n8", "line 1");
    assert_refused("1/2\n1\n8", "line 1");
    assert_refused("1\n\nhalf\n8", "line 3");
    assert_refused("1\n1\n", "no pattern");
    assert_refused("1\n1\nS2 Q 88", "no elements");
    assert_refused("86400\n1\nSF 888888888888888888888888", "366 days");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tones_speeds_and_the_end_are_read),
        cmocka_unit_test(scripts_are_read_as_owners_have_them),
        cmocka_unit_test(what_is_ignored_is_named_once),
        cmocka_unit_test(a_mistake_names_its_line),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
