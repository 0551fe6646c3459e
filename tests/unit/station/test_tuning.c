/* The queue, and the retuning around PTT. */
#include "tests/unit/station/fixture.h"

static int start_tuning(struct peer *peer, int hz)
{
    char params[32];

    string_format(params, sizeof params, "'hz':%d", hz);
    return peer_start(peer, "set_freq", params);
}

static int64_t hz_in_reply(struct peer *peer, int id)
{
    return (int64_t)json_number_at(peer_reply(peer, id), "result.hz");
}

TEST(the_newest_tuning_wins_and_the_overtaken_share_its_outcome)
{
    struct shack *shack = shack_create(STOCK);
    struct peer *other = peer_json(shack);
    int first = start_tuning(shack->own, 7000000);
    int overtaken = start_tuning(other, 7001000);

    for (int i = 0; i <= 200; i++)
        start_tuning(shack->own, 7100000 + 10 * i);
    assert_int_equal(hz_in_reply(shack->own, first), 7000000);
    assert_int_equal(hz_in_reply(other, overtaken), 7102000);
    assert_int_equal(radio_hz(shack), 7102000);
    assert_int_equal(shack_radio(shack, NULL).tunings, 2);
    shack_destroy(shack);
}

TEST(nothing_is_merged_across_a_key_request_or_a_change_of_vfo)
{
    struct shack *shack = shack_create(STOCK);

    start_tuning(shack->own, 7000000);
    start_tuning(shack->own, 7010000);
    peer_start(shack->own, "set_ptt", "'on':true");
    start_tuning(shack->own, 7020000);
    peer_start(shack->own, "set_vfo", "'vfo':'B'");
    int last = start_tuning(shack->own, 7030000);
    shack_await(shack, 2 * SECONDS, on_air(shack));
    assert_int_equal(radio_hz(shack), 7010000);
    assert_int_equal(hz_in_reply(shack->own, last), 7030000);
    assert_int_equal(state_number(shack, "vfos.A.hz"), 7020000);
    shack_destroy(shack);
}

TEST(a_client_reads_its_own_write_at_once_and_others_when_the_radio_has_it)
{
    struct shack *shack = shack_create(STOCK);
    struct peer *writer = peer_json(shack);
    int tuning = start_tuning(writer, 7030004);
    nanos start = shack_now(shack);

    assert_int_equal(json_number_at(peer_call(writer, "get_state", ""), "hz"), 7030000);
    assert_int_equal(state_number(shack, "hz"), 14074000);
    assert_int_equal(shack_now(shack), start);
    peer_reply(writer, tuning);
    assert_int_equal(radio_hz(shack), 7030000);
    assert_int_equal(state_number(shack, "hz"), 7030000);
    shack_destroy(shack);
}

TEST(an_unreadable_radio_is_sent_a_frequency_that_seems_unchanged)
{
    struct shack *shack = shack_create(STOCK);

    shack_call(shack, "set_freq", "'hz':7030000");
    shack_control(shack, NULL, "dial 3500000");
    assert_true(json_bool_at(shack_call(shack, "set_freq", "'hz':7030000"), "assumed"));
    assert_int_equal(radio_hz(shack), 7030000);
    shack_destroy(shack);
}

TEST(split_and_offsets_retune_before_keying_and_after_unkeying)
{
    static const struct {
        const char *method, *params;
        int rx, tx;
    } cases[] = {
        { "set_split", "'on':true,'tx_hz':14025000", 14020000, 14025000 },
        { "set_rit", "'hz':-500", 14019500, 14020000 },
        { "set_xit", "'hz':300", 14020000, 14020300 },
    };

    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        struct shack *shack = shack_create(i % 2 ? STOCK : KENWOOD);

        shack_call(shack, "set_freq", "'hz':14020000");
        shack_call(shack, cases[i / 2].method, cases[i / 2].params);
        assert_int_equal(radio_hz(shack), cases[i / 2].rx);
        peer_start(shack->own, "set_ptt", "'on':true");
        shack_await(shack, SECONDS, on_air(shack));
        assert_int_equal(radio_hz(shack), cases[i / 2].tx);
        shack_run(shack, SECONDS);
        assert_int_equal(state_number(shack, "hz"), 14020000);
        peer_start(shack->own, "set_ptt", "'on':false");
        shack_await(shack, SECONDS, radio_hz(shack) == cases[i / 2].rx);
        assert_false(on_air(shack));
        shack_destroy(shack);
    }
}

TEST(split_and_offsets_are_refused_where_shackd_does_not_key)
{
    struct shack *shack = shack_create(KENWOOD "ptt = none");

    peer_refused(shack->own, "set_split", "'on':true", "unsupported");
    peer_refused(shack->own, "set_rit", "'hz':100", "unsupported");
    shack_call(shack, "set_split", "'on':false");
    shack_destroy(shack);
}

TEST(a_radio_that_cannot_be_retuned_while_keyed_waits_for_the_unkey)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    int tuning = start_tuning(shack->own, 14100000);
    shack_run(shack, 5 * SECONDS);
    assert_false(peer_has_reply(shack->own, tuning));
    assert_int_equal(radio_hz(shack), 14074000);
    shack_call(shack, "set_ptt", "'on':false");
    assert_int_equal(hz_in_reply(shack->own, tuning), 14100000);
    shack_destroy(shack);
}

TEST(the_knob_moves_the_vfo_in_use_and_keeps_the_offset)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_vfo", "'vfo':'B'");
    shack_call(shack, "set_rit", "'hz':500");
    shack_control(shack, NULL, "dial 7030500");
    shack_run(shack, SECONDS);
    assert_int_equal(state_number(shack, "vfos.B.hz"), 7030000);
    assert_int_equal(state_number(shack, "vfos.A.hz"), 14074000);
    shack_destroy(shack);
}

TEST(a_knob_turned_while_shifted_never_makes_shackd_send_a_frequency_out_of_range)
{
    struct shack *shack = shack_create(ICOM "tx_bands = any");

    shack_call(shack, "set_shift", "'shift':'+','hz':600000");
    shack_call(shack, "set_ptt", "'on':true");
    shack_control(shack, NULL, "dial 143900000");
    shack_run(shack, SECONDS);
    shack_call(shack, "set_ptt", "'on':false");
    shack_run(shack, 5 * SECONDS);
    assert_int_equal(state_number(shack, "hz"), radio_hz(shack));

    shack_control(shack, NULL, "dial 148100000");
    shack_run(shack, SECONDS);
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_range");
    shack_destroy(shack);
}

TEST(an_offline_radio_fails_fast_with_the_cause_and_the_others_carry_on)
{
    struct shack *shack =
        shack_create("[radio hf]\nsimulate = yes\n" KENWOOD "[radio vhf]\nsimulate = yes\n" ICOM);

    shack_control(shack, "hf", "power off");
    int caught = peer_start(shack->own, "set_freq", "'radio':'hf','hz':7030000");
    shack_call(shack, "set_freq", "'radio':'vhf','hz':145300000");
    assert_false(peer_has_reply(shack->own, caught));
    assert_non_null(json_at(peer_reply(shack->own, caught), "error"));
    shack_run(shack, 3 * SECONDS);

    nanos start = shack_now(shack);
    assert_contains(peer_refused(shack->own, "set_freq", "'radio':'hf','hz':7030000", "offline"),
                    "hf is offline");
    assert_int_equal(shack_now(shack), start);
    shack_control(shack, "hf", "power on");
    shack_run(shack, 2 * SECONDS);
    assert_true(state_bool(shack, "online"));
    shack_abandon(shack);
}

TEST(a_full_queue_names_its_limit_and_still_takes_an_unkey)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    for (int i = 0; i < QUEUE_MAX / 2; i++) {
        start_tuning(shack->own, 14100000 + 10 * i);
        peer_start(shack->own, "set_split", "'on':false");
    }
    assert_contains(peer_refused(shack->own, "set_freq", "'hz':14200000", "limit"), "64");
    shack_call(shack, "stop", "");
    assert_false(on_air(shack));
    shack_destroy(shack);
}

TEST(a_generator_that_restarts_after_a_pattern_says_where_it_is)
{
    struct shack *shack = shack_create("model = fe5680a");

    shack_call(shack, "set_freq", "'hz':137777");
    shack_call(shack, "start_pattern", "'script':'1\\n0.5\\n89Q'");
    shack_run(shack, 5 * SECONDS);
    assert_int_equal(radio_hz(shack), 0);
    shack_control(shack, NULL, "power off");
    shack_run(shack, 5 * SECONDS);
    shack_control(shack, NULL, "power on");
    shack_run(shack, 5 * SECONDS);
    assert_int_equal(state_number(shack, "hz"), radio_hz(shack));
    shack_abandon(shack);
}

TEST(the_owner_may_move_the_transmit_vfo_while_keyed_and_the_radio_still_returns)
{
    struct shack *shack = shack_create(ICOM);

    shack_call(shack, "set_freq", "'hz':145700000");
    shack_call(shack, "set_ptt", "'on':true");
    shack_call(shack, "set_split", "'on':true,'tx_hz':145100000");
    assert_int_equal(radio_hz(shack), 145100000);
    peer_start(shack->own, "set_ptt", "'on':false");
    shack_call(shack, "set_ptt", "'on':true");
    assert_int_equal(radio_hz(shack), 145100000);
    peer_start(shack->own, "set_ptt", "'on':false");
    shack_call(shack, "set_split", "'on':false");
    shack_await(shack, SECONDS, radio_hz(shack) == 145700000);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_newest_tuning_wins_and_the_overtaken_share_its_outcome),
        cmocka_unit_test(nothing_is_merged_across_a_key_request_or_a_change_of_vfo),
        cmocka_unit_test(a_client_reads_its_own_write_at_once_and_others_when_the_radio_has_it),
        cmocka_unit_test(an_unreadable_radio_is_sent_a_frequency_that_seems_unchanged),
        cmocka_unit_test(split_and_offsets_retune_before_keying_and_after_unkeying),
        cmocka_unit_test(split_and_offsets_are_refused_where_shackd_does_not_key),
        cmocka_unit_test(a_radio_that_cannot_be_retuned_while_keyed_waits_for_the_unkey),
        cmocka_unit_test(the_knob_moves_the_vfo_in_use_and_keeps_the_offset),
        cmocka_unit_test(
            a_knob_turned_while_shifted_never_makes_shackd_send_a_frequency_out_of_range),
        cmocka_unit_test(an_offline_radio_fails_fast_with_the_cause_and_the_others_carry_on),
        cmocka_unit_test(a_full_queue_names_its_limit_and_still_takes_an_unkey),
        cmocka_unit_test(a_generator_that_restarts_after_a_pattern_says_where_it_is),
        cmocka_unit_test(
            the_owner_may_move_the_transmit_vfo_while_keyed_and_the_radio_still_returns),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
