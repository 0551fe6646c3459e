#include "protocol/freq_spelling.h"
#include "tests/unit/support/check.h"

static struct typed_freq parsed(const char *text)
{
    struct typed_freq typed = { 0 };
    struct outcome outcome;

    if (!freq_parse(text, &typed, &outcome))
        fail_msg("%s", outcome.message);
    return typed;
}

static void assert_refused(const char *text, const char *cause)
{
    struct typed_freq typed;
    struct outcome outcome = outcome_ok;

    if (freq_parse(text, &typed, &outcome))
        fail_msg("\"%s\" was accepted", text);
    assert_contains(outcome.message, cause);
}

TEST(one_frequency_has_many_spellings)
{
    static const char *const spellings[] = {
        "14074000",     "14.074M",        "14074k",        "14,074 MHz",     " 14.074 mhz ",
        "14 074 000",   "14.074.000",     "14,074,000 Hz", "14'074'000",     "14\u00a0074 kHz",
        "14,074.0 kHz", "14.074,00 kHz",  "14074,000 kHz", "14.074.00",      "14.074.0",
        "1.4074e7",     "14.074.000 MHz", "0.014074G",     "14.074 000 MHz",
    };

    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (parsed(spellings[i]).freq != 14074 * KHZ)
            fail_msg("\"%s\" was misread", spellings[i]);
    }
}

TEST(signs_units_and_fractions_are_kept)
{
    assert_int_equal(parsed("\u22121,5k").freq, -1500 * HZ);
    assert_int_equal(parsed("8388608.1306").freq, INT64_C(8388608130600));
    assert_int_equal(parsed("0,500 kHz").freq, 500 * HZ);
    assert_int_equal(parsed(freq_pretty(137500 * HZ).text).freq, 137500 * HZ);
    assert_true(parsed("+1k").has_sign);
    assert_true(parsed("+1k").has_unit);
    assert_false(parsed("500").has_sign);
    assert_false(parsed("500").has_unit);
}

TEST(a_doubtful_comma_gets_both_readings)
{
    assert_refused("14,074 kHz", "write 14074 kHz or 14.074 kHz");
    assert_refused("-1,500", "write -1500 Hz or -1.500 Hz");
}

TEST(nonsense_is_refused)
{
    static const char *const bad[] = { "",        "k",     "+",   "14.074 MHz x",
                                       "14..074", "14 74", "nan", "0x10",
                                       "1e999",   "1,2,3", "--5", "20 metres" };

    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_refused(bad[i], "is not a frequency");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_frequency_has_many_spellings),
        cmocka_unit_test(signs_units_and_fractions_are_kept),
        cmocka_unit_test(a_doubtful_comma_gets_both_readings),
        cmocka_unit_test(nonsense_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
