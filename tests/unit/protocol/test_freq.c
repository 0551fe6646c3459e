#include <math.h>

#include "protocol/freq.h"
#include "tests/unit/support/check.h"

TEST(rounding_goes_to_the_nearest_step_and_halves_away_from_zero)
{
    assert_int_equal(freq_round(14 * HZ, 10 * HZ), 10 * HZ);
    assert_int_equal(freq_round(15 * HZ, 10 * HZ), 20 * HZ);
    assert_int_equal(freq_round(-15 * HZ, 10 * HZ), -20 * HZ);
    assert_int_equal(freq_round(145002500 * HZ - 1, 5 * KHZ), 145 * MHZ);
    assert_int_equal(freq_round(FREQ_MAX, 1), FREQ_MAX);
}

TEST(frequencies_print_exactly)
{
    assert_string_equal(freq_pretty(14074 * KHZ).text, "14.074 MHz");
    assert_string_equal(freq_pretty(MHZ).text, "1.000 MHz");
    assert_string_equal(freq_pretty(137777700000).text, "137.7777 kHz");
    assert_string_equal(freq_pretty(-50 * HZ).text, "-50 Hz");
    assert_string_equal(freq_pretty(0).text, "0 Hz");
    assert_string_equal(freq_pretty(10 * MHZ + 1).text, "10.000000000001 MHz");
    assert_string_equal(freq_pretty_range((struct freq_range){ 500 * KHZ, 30 * MHZ }).text,
                        "0.500 to 30.000 MHz");
    assert_string_equal(freq_in_hz(14074 * KHZ).text, "14074000");
    assert_string_equal(freq_in_hz(-HZ / 2).text, "-0.5");
}

TEST(doubles_keep_their_microhertz_and_nonsense_is_refused)
{
    freq_t freq = 0;

    assert_true(freq_from_hz(8388608.1306, &freq));
    assert_int_equal(freq, 8388608130600);
    assert_false(freq_from_hz(NAN, &freq));
    assert_false(freq_from_hz(-INFINITY, &freq));
    assert_false(freq_from_hz(1e13, &freq));
}

TEST(decimals_are_read_as_hamlib_clients_write_them)
{
    static const struct {
        const char *text;
        freq_t freq;
    } cases[] = {
        { "14074000.000000", 14074 * KHZ },
        { "14074000,000000", 14074 * KHZ },
        { "1.4074e7", 14074 * KHZ },
        { "1,4074E+07", 14074 * KHZ },
        { "000000000000000000000007", 7 * HZ },
        { "7.00000000000000000000000000001", 7 * HZ },
        { "-.5", -HZ / 2 },
        { "+5.", 5 * HZ },
        { "0.0000005", 1 },
        { "0e999999999999", 0 },
        { "1e-999999999999", 0 },
        { "1e12", FREQ_MAX },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        freq_t freq = -1;

        if (!decimal_parse(cases[i].text, HZ, &freq) || freq != cases[i].freq)
            fail_msg("%s was read as %s", cases[i].text, freq_in_hz(freq).text);
    }
}

TEST(anything_else_is_no_number)
{
    static const char *const texts[] = {
        "",   "-",   ".",  "nan", "inf",   "14074k",  "0x10",   "1e",    "1e+",
        "e5", "--1", " 1", "1 ",  "1.2.3", "1,000.5", "1.1e12", "1e999", "99999999999999999999",
    };

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        freq_t freq = 0;

        if (decimal_parse(texts[i], HZ, &freq))
            fail_msg("\"%s\" was read as %s", texts[i], freq_in_hz(freq).text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounding_goes_to_the_nearest_step_and_halves_away_from_zero),
        cmocka_unit_test(frequencies_print_exactly),
        cmocka_unit_test(doubles_keep_their_microhertz_and_nonsense_is_refused),
        cmocka_unit_test(decimals_are_read_as_hamlib_clients_write_them),
        cmocka_unit_test(anything_else_is_no_number),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
