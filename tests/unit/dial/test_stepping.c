/* Repeater shift, steps, bands, CB channels and the dial lock. */
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define FTPLUS "model = ft757gx\ncat = kenwood\n"
#define IC255A "model = ic255a\n"

static void assert_tunes(struct shack *shack, const char *method, const char *params, int hz)
{
    assert_int_equal(json_number_at(shack_call(shack, method, params), "hz"), hz);
    assert_int_equal(shack_radio(shack, NULL).freq, hz * HZ);
}

TEST(a_repeater_shift_retunes_around_ptt)
{
    struct shack *shack = shack_create(IC255A);
    struct peer *rigctl = peer_rigctld(shack, NULL);

    assert_string_equal(peer_ask(rigctl, "F 145700000\nR -\nr\no\nT 1\n", 5),
                        "RPRT 0\nRPRT 0\n-\n600000\nRPRT 0\n");
    shack_await(shack, SECONDS, shack_radio(shack, NULL).transmitting);
    assert_int_equal(shack_radio(shack, NULL).freq, 145100 * KHZ);
    assert_string_equal(peer_ask(rigctl, "f\nT 0\n", 2), "145700000\nRPRT 0\n");
    shack_await(shack, SECONDS, shack_radio(shack, NULL).freq == 145700 * KHZ);
    assert_false(shack_radio(shack, NULL).transmitting);
    shack_destroy(shack);
}

TEST(a_shift_counts_for_the_band_limits_and_the_range)
{
    struct shack *shack = shack_create(IC255A "tx_bands = 144M-146M");

    shack_call(shack, "set_freq", "'hz':145700000");
    shack_call(shack, "set_shift", "'shift':'+'");
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band");
    peer_refused(shack->own, "set_shift", "'hz':5000000", "out_of_range");
    peer_refused(shack->own, "set_shift", "'hz':-600000", "out_of_range");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_destroy(shack);
}

TEST(a_shift_is_refused_where_shackd_does_not_key)
{
    struct shack *shack = shack_create(IC255A "ptt = none");

    peer_refused(shack->own, "set_shift", "'shift':'-'", "unsupported");
    shack_destroy(shack);
}

TEST(quick_steps_all_count)
{
    struct shack *shack = shack_create(IC255A);

    shack_call(shack, "set_freq", "'hz':145000000");
    shack_call(shack, "set_step", "'hz':25000");
    for (int i = 0; i < 9; i++)
        peer_start(shack->own, "step", "'steps':1");
    assert_tunes(shack, "step", "'steps':1", 145250000);
    assert_contains(peer_refused(shack->own, "set_step", "'hz':12500", "out_of_range"),
                    "5.000 kHz");
    peer_refused(shack->own, "set_step", "'hz':0", "out_of_range");
    peer_refused(shack->own, "step", "'steps':10000", "out_of_range");
    assert_string_equal(
        peer_ask(peer_rigctld(shack, NULL), "N 10000\nn\nG DOWN\nG BAND_UP\nf\n", 5),
        "RPRT 0\n10000\nRPRT 0\nRPRT 0\n146240000\n");
    shack_destroy(shack);
}

TEST(bands_remember_their_last_frequency_and_go_round)
{
    struct shack *shack = shack_create(FTPLUS);

    shack_call(shack, "set_freq", "'hz':7030000");
    assert_tunes(shack, "set_band", "'steps':1", 10100000);
    assert_tunes(shack, "set_band", "'band':'10m'", 28000000);
    assert_tunes(shack, "set_band", "'steps':1", 1800000);
    shack_call(shack, "set_freq", "'hz':9500000");
    assert_tunes(shack, "set_band", "'steps':-1", 7030000);
    assert_contains(peer_refused(shack->own, "set_band", "'band':'2m'", "invalid"),
                    "it has 160m 80m");
    shack_destroy(shack);
}

TEST(cb_channels_have_their_published_frequencies)
{
    static const struct {
        const char *params;
        int hz;
    } cases[] = {
        { "'channel':1", 26965000 },
        { "'channel':4", 27005000 },
        { "'channel':9", 27065000 },
        { "'channel':19", 27185000 },
        { "'channel':23", 27255000 },
        { "'channel':24", 27235000 },
        { "'channel':40", 27405000 },
        { "'channel':19,'plan':'uk'", 27781250 },
        { "'channel':80,'plan':'80'", 27991250 },
    };
    struct shack *shack = shack_create(FTPLUS);

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_tunes(shack, "set_cb_channel", cases[i].params, cases[i].hz);
    peer_refused(shack->own, "set_cb_channel", "'channel':41", "invalid");
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band");
    shack_destroy(shack);
}

TEST(the_lock_refuses_every_way_of_tuning_and_outlasts_a_restart)
{
    struct shack *shack = shack_create("model = ft757gx");

    shack_call(shack, "set_freq", "'hz':7030000");
    assert_string_equal(
        peer_ask(peer_rigctld(shack, NULL), "U LOCK 1\nu LOCK\nF 7040000\nM CW 0\n", 4),
        "RPRT 0\n1\nRPRT -9\nRPRT 0\n");
    shack_restart(shack, true);
    peer_refused(shack->own, "step", "'steps':1", "locked");
    peer_refused(shack->own, "set_band", "'steps':1", "locked");
    peer_refused(shack->own, "set_vfo", "'vfo':'B'", "locked");
    peer_refused(shack->own, "swap_vfos", "", "locked");
    peer_refused(shack->own, "set_rit", "'hz':100", "locked");
    assert_tunes(shack, "set_freq", "'hz':7030000", 7030000);
    shack_call(shack, "set_lock", "'on':false");
    assert_tunes(shack, "step", "'steps':2", 7030020);
    shack_destroy(shack);
}

TEST(vfos_are_copied_and_swapped)
{
    struct shack *shack = shack_create(FTPLUS);

    shack_call(shack, "set_freq", "'hz':7030000");
    shack_call(shack, "copy_vfo", "");
    shack_call(shack, "set_freq", "'hz':3560000");
    assert_tunes(shack, "swap_vfos", "", 7030000);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "vfos.B.hz"), 3560000);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repeater_shift_retunes_around_ptt),
        cmocka_unit_test(a_shift_counts_for_the_band_limits_and_the_range),
        cmocka_unit_test(a_shift_is_refused_where_shackd_does_not_key),
        cmocka_unit_test(quick_steps_all_count),
        cmocka_unit_test(bands_remember_their_last_frequency_and_go_round),
        cmocka_unit_test(cb_channels_have_their_published_frequencies),
        cmocka_unit_test(the_lock_refuses_every_way_of_tuning_and_outlasts_a_restart),
        cmocka_unit_test(vfos_are_copied_and_swapped),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
