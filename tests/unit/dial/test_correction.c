#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define FTPLUS "model = ft757gx\ncat = kenwood\n"

static void assert_given(struct shack *shack, const char *params, int own_hz)
{
    double hz = json_number_at(shack_call(shack, "set_freq", params), "hz");

    assert_int_equal(shack_radio(shack, NULL).freq, own_hz * HZ);
    shack_run(shack, 3 * SECONDS);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "hz"), hz);
}

TEST(a_correction_changes_the_reading_and_leaves_the_radio_where_it_is)
{
    struct shack *shack = shack_create(FTPLUS);

    shack_call(shack, "set_freq", "'hz':10000030");
    assert_int_equal(json_number_at(shack_call(shack, "set_correction", "'hz':-30"), "hz"),
                     10000000);
    assert_int_equal(shack_radio(shack, NULL).freq, 10000030 * HZ);
    assert_given(shack, "'hz':7030000", 7030030);
    shack_control(shack, NULL, "dial 7040030");
    shack_await(shack, 5 * SECONDS, json_number_at(shack_state(shack, NULL), "hz") != 7030000);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "hz"), 7040000);
    shack_destroy(shack);
}

TEST(a_band_has_its_own_offset_and_all_survive_a_power_cut)
{
    struct shack *shack = shack_create(FTPLUS);

    peer_start(shack->own, "set_correction", "'hz':-30");
    peer_start(shack->own, "set_correction", "'hz':50,'band':'40m'");
    shack_call(shack, "set_correction", "'hz':120,'band':'20m'");
    shack_restart(shack, false);
    assert_given(shack, "'hz':14000000", 13999880);
    assert_given(shack, "'hz':13980000", 13979880);
    assert_given(shack, "'hz':7000000", 6999950);
    assert_given(shack, "'hz':3560000", 3560030);
    shack_call(shack, "clear_correction", "'band':'20m'");
    assert_given(shack, "'hz':14000000", 14000030);
    shack_call(shack, "clear_correction", "");
    assert_given(shack, "'hz':7000000", 7000000);
    shack_destroy(shack);
}

TEST(the_guard_judges_the_true_frequency)
{
    struct shack *shack = shack_create(FTPLUS);

    shack_call(shack, "set_freq", "'hz':14000010");
    shack_call(shack, "set_correction", "'hz':-30");
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band");
    shack_destroy(shack);
}

TEST(a_key_request_is_judged_again_at_its_turn)
{
    struct shack *shack = shack_create("model = ft757gx");

    /* The correction is stored while the tuning is on the wire. */
    peer_start(shack->own, "set_freq", "'hz':14000010");
    peer_start(shack->own, "set_correction", "'hz':-30");
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_destroy(shack);
}

TEST(a_correction_that_cannot_be_stored_or_tuned_changes_nothing)
{
    struct shack *shack = shack_create(FTPLUS);

    shack->disk->full = true;
    peer_refused(shack->own, "set_correction", "'hz':-30", "storage");
    peer_refused(shack->own, "set_correction", "'hz':3", "out_of_range");
    assert_int_equal(json_number_at(shack_call(shack, "get_correction", ""), "hz"), 0);
    assert_given(shack, "'hz':7030000", 7030000);
    shack_destroy(shack);
}

TEST(a_memory_stays_recalled_with_its_tone_and_for_listening_only)
{
    struct shack *shack = shack_create(FTPLUS);

    shack_call(shack, "store_memory", "'number':4,'hz':7100000,'duplex':'off','tone_hz':100");
    shack_call(shack, "recall_memory", "'number':4");
    shack_call(shack, "set_correction", "'hz':-30");
    shack_run(shack, 3 * SECONDS);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "channel"), 4);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "tone_hz"), 100);
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band");
    shack_destroy(shack);
}

TEST(a_correction_counts_at_once_on_the_way_back_from_a_repeater)
{
    struct shack *shack = shack_create(FTPLUS);

    shack_call(shack, "store_memory", "'number':4,'hz':29620000,'duplex':'-','offset_hz':100000");
    shack_call(shack, "recall_memory", "'number':4");
    shack_call(shack, "set_ptt", "'on':true");
    shack_call(shack, "set_ptt", "'on':false");
    assert_int_equal(json_number_at(shack_call(shack, "set_correction", "'hz':-30"), "hz"),
                     29619970);
    shack_run(shack, 3 * SECONDS);
    assert_int_equal(shack_radio(shack, NULL).freq, 29620000 * HZ);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "hz"), 29619970);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "channel"), 4);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_request_is_judged_again_at_its_turn),
        cmocka_unit_test(a_correction_changes_the_reading_and_leaves_the_radio_where_it_is),
        cmocka_unit_test(a_band_has_its_own_offset_and_all_survive_a_power_cut),
        cmocka_unit_test(the_guard_judges_the_true_frequency),
        cmocka_unit_test(a_correction_that_cannot_be_stored_or_tuned_changes_nothing),
        cmocka_unit_test(a_memory_stays_recalled_with_its_tone_and_for_listening_only),
        cmocka_unit_test(a_correction_counts_at_once_on_the_way_back_from_a_repeater),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
