#include "backends/setting.h"
#include "protocol/freq.h"
#include "protocol/suggest.h"
#include "tests/unit/support/check.h"

static const char *const colours[] = { "red", "green", "blue", NULL };

static const struct setting flag = { .key = "flag", .kind = SETTING_BOOL };
static const struct setting count = { "count", SETTING_INT, .min = -5, .max = 5000 };
static const struct setting colour = { "colour", SETTING_CHOICE, .choices = colours };
static const struct setting port = { .key = "port", .kind = SETTING_TCP_PORT };
static const struct setting delay = { "delay", SETTING_DURATION, .max = 7200 * SECONDS,
                                      .unit = MILLISECONDS };
static const struct setting shift = { "shift", SETTING_FREQ, .min = -MHZ, .max = MHZ };

static void assert_reads(const struct setting *row, const char *text, const char *expected)
{
    int64_t field = 0;
    struct outcome outcome;
    struct text out = { 0 };

    if (!setting_parse(row, text, &field, &outcome))
        fail_msg("%s", outcome.message);
    setting_print(row, &field, &out);
    assert_string_equal(text_string(&out), expected);
    text_free(&out);
}

static void assert_refused(const struct setting *row, const char *text, const char *cause)
{
    int64_t field = 1;
    struct outcome outcome = outcome_ok;

    assert_false(setting_parse(row, text, &field, &outcome));
    assert_contains(outcome.message, cause);
    assert_int_equal(field, 1);
}

TEST(each_kind_takes_its_spellings)
{
    assert_reads(&flag, "TRUE", "yes");
    assert_reads(&flag, "off", "no");
    assert_reads(&count, "-5", "-5");
    assert_reads(&count, "010", "10");
    assert_reads(&colour, "Blue", "blue");
    assert_reads(&port, "OFF", "off");
    assert_reads(&shift, "-600k", "-600.000 kHz");
}

TEST(a_time_takes_a_unit_or_has_its_own)
{
    assert_reads(&delay, "250", "250 ms");
    assert_reads(&delay, "0.5", "500 us");
    assert_reads(&delay, "3 min", "180 s");
    assert_reads(&delay, "0,25H", "15 min");
    assert_reads(&delay, "0", "0 s");
}

TEST(a_bad_value_changes_nothing_and_is_explained)
{
    assert_refused(&flag, "maybe", "flag takes yes or no, not \"maybe\"");
    assert_refused(&count, "4,000", "a whole number from -5 to 5000");
    assert_refused(&count, "99999999999999999999", "a whole number");
    assert_refused(&count, "", "count has no value");
    assert_refused(&colour, "gren", "red, green or blue, not \"gren\"; did you mean green?");
    assert_refused(&port, "65536", "from 1 to 65535, or off");
    assert_refused(&delay, "-1", "a time from 0 s to 2 h");
    assert_refused(&delay, "3 fortnights", "a time from");
    assert_refused(&delay, "1,500", "ambiguous");
    assert_refused(&shift, "2M", "from -1.000 MHz to 1.000 MHz");
}

TEST(only_a_near_name_is_suggested)
{
    assert_string_equal(suggest("bleu", colours, 3), "blue");
    assert_string_equal(suggest("GREENISH", colours, 3), "green");
    assert_string_equal(suggest("memory", (const char *const[]){ "memories" }, 1), "memories");
    assert_null(suggest("mauve", colours, 3));
    assert_null(suggest("", colours, 3));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_takes_its_spellings),
        cmocka_unit_test(a_time_takes_a_unit_or_has_its_own),
        cmocka_unit_test(a_bad_value_changes_nothing_and_is_explained),
        cmocka_unit_test(only_a_near_name_is_suggested),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
