/* The way back to receive, and what happens when it is barred. */
#include "tests/unit/station/fixture.h"

TEST(an_unkey_drops_the_line_at_once_though_a_slow_tuning_is_under_way)
{
    struct shack *shack = shack_create(STOCK "tx_bands = any");

    shack_call(shack, "set_ptt", "'on':true");
    int tuning = peer_start(shack->own, "set_freq", "'hz':7030000");
    shack_run(shack, 60 * MILLISECONDS);
    peer_start(shack->own, "set_ptt", "'on':false");
    shack_run(shack, A_MOMENT);
    assert_false(on_air(shack));
    assert_non_null(json_at(peer_reply(shack->own, tuning), "result"));
    assert_int_equal(radio_hz(shack), 7030000);
    shack_destroy(shack);
}

TEST(an_unkey_cancels_a_key_request_that_waits_or_retunes_for_split)
{
    for (nanos delay = 0; delay < 500 * MILLISECONDS; delay += 70 * MILLISECONDS) {
        struct shack *shack = shack_create(STOCK);

        peer_start(shack->own, "set_freq", "'hz':14020000");
        peer_start(shack->own, "set_split", "'on':true,'tx_hz':14025000");
        int keying = peer_start(shack->own, "set_ptt", "'on':true");
        shack_run(shack, delay);
        assert_tx(shack, "changing_over");
        shack_call(shack, "stop", "");
        assert_string_equal(reason_for(shack->own, keying), "cancelled");
        shack_run(shack, 2 * SECONDS);
        assert_int_equal(shack_radio(shack, NULL).keyings, 0);
        assert_int_equal(radio_hz(shack), 14020000);
        shack_destroy(shack);
    }
}

TEST(an_unkey_that_loses_any_one_byte_is_repeated)
{
    for (int lost = 1; lost <= 8; lost++) {
        struct shack *shack = shack_create(KENWOOD);
        char control[16];

        shack_call(shack, "set_ptt", "'on':true");
        string_format(control, sizeof control, "lose %d", lost);
        shack_control(shack, NULL, control);
        assert_false(json_bool_at(shack_call(shack, "set_ptt", "'on':false"), "ptt"));
        assert_false(on_air(shack));
        shack_abandon(shack);
    }
}

static void cut_cable(struct shack *shack, bool cut)
{
    shack_control(shack, NULL, cut ? "cable off" : "cable on");
}

static void pull_plug(struct shack *shack, bool pulled)
{
    sim_wire_plug(shack_wire(shack, NULL), !pulled);
}

TEST(an_unkey_that_cannot_get_through_raises_the_alarm_until_it_does)
{
    void (*const faults[])(struct shack *, bool) = { cut_cable, pull_plug };

    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        struct shack *shack = shack_create(KENWOOD);

        shack_call(shack, "set_ptt", "'on':true");
        faults[i](shack, true);
        assert_contains(peer_refused(shack->own, "stop", "", "blocked"), "may still be transmit");
        shack_run(shack, 30 * SECONDS);
        assert_tx(shack, "blocked");
        assert_true(state_bool(shack, "tx.alarm") && state_bool(shack, "ptt") && on_air(shack));

        faults[i](shack, false);
        shack_await(shack, 2 * SECONDS, !on_air(shack));
        shack_run(shack, 2 * SECONDS);
        assert_tx(shack, "ready");
        assert_false(state_bool(shack, "tx.alarm"));
        shack_abandon(shack);
    }
}

TEST(a_transmitter_that_stays_on_after_its_line_drops_blocks_all_commands)
{
    struct shack *shack = shack_create(ICOM);

    shack_call(shack, "set_ptt", "'on':true");
    shack_control(shack, NULL, "mic on");
    int unkey = peer_start(shack->own, "set_ptt", "'on':false");
    int queued = peer_start(shack->own, "set_freq", "'hz':145300000");
    assert_string_equal(reason_for(shack->own, unkey), "blocked");
    assert_string_equal(reason_for(shack->own, queued), "blocked");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "blocked"), "tx_sense");
    shack_control(shack, NULL, "mic off");
    shack_run(shack, SECONDS);
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

TEST(a_radio_that_is_switched_off_while_keyed_comes_back_in_receive)
{
    static const char *const radios[] = { KENWOOD, KENWOOD "ptt = rts", ICOM };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_create(radios[i]);

        keyed_by_rigctld(shack);
        shack_control(shack, NULL, "power off");
        shack_run(shack, 5 * SECONDS);
        shack_control(shack, NULL, "power on");
        shack_run(shack, 3 * SECONDS);
        assert_int_equal(shack_radio(shack, NULL).keyings, 1);
        assert_true(state_bool(shack, "online"));
        assert_tx(shack, "ready");
        shack_abandon(shack);
    }
}

TEST(a_radio_that_starts_keyed_is_unkeyed_before_shackd_is_ready)
{
    struct shack *shack = shack_create(KENWOOD "firmware = 1.3\nsim_ram = ff");

    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    assert_false(on_air(shack));
    shack_destroy(shack);
}

TEST(chattering_ptt_is_unkeyed_and_the_cause_is_given)
{
    struct shack *shack = shack_create(KENWOOD "sim_wideband = no");

    peer_start(shack->own, "set_ptt", "'on':true");
    shack_run(shack, 3 * SECONDS);
    assert_tx(shack, "ready");
    assert_contains(state_text(shack, "tx.reason"), "wideband");
    shack_destroy(shack);
}

TEST(a_tuning_that_fails_while_keyed_unkeys)
{
    struct shack *shack = shack_create(ICOM);

    shack_call(shack, "set_ptt", "'on':true");
    shack_control(shack, NULL, "ignore-writes on");
    peer_refused(shack->own, "set_freq", "'hz':145300000", "radio_fault");
    shack_run(shack, A_MOMENT);
    assert_false(on_air(shack));
    shack_destroy(shack);
}

TEST(a_failed_retune_for_split_does_not_key_and_a_failed_return_is_tried_again)
{
    struct shack *shack = shack_create(ICOM);

    shack_call(shack, "set_freq", "'hz':145700000");
    shack_call(shack, "set_split", "'on':true,'tx_hz':145100000");
    shack_control(shack, NULL, "ignore-writes on");
    peer_refused(shack->own, "set_ptt", "'on':true", "radio_fault");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_control(shack, NULL, "ignore-writes off");
    shack_run(shack, 2 * SECONDS);

    shack_call(shack, "set_ptt", "'on':true");
    shack_control(shack, NULL, "ignore-writes on");
    shack_call(shack, "set_ptt", "'on':false");
    shack_run(shack, 3 * SECONDS);
    assert_int_equal(state_number(shack, "hz"), 145700000);
    shack_control(shack, NULL, "ignore-writes off");
    shack_await(shack, 2 * SECONDS, radio_hz(shack) == 145700000);
    shack_destroy(shack);
}

TEST(a_shutdown_unkeys_answers_what_waits_and_takes_nothing_new)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    int waiting = peer_start(shack->own, "set_freq", "'hz':7030000");
    station_shut_down(shack->station);
    assert_string_equal(reason_for(shack->own, waiting), "cancelled");
    peer_refused(shack->own, "set_ptt", "'on':true", "cancelled");
    shack_destroy(shack);
}

TEST(a_shutdown_ends_even_if_the_radio_cannot_be_unkeyed)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    cut_cable(shack, true);
    station_shut_down(shack->station);
    shack_await(shack, 7 * SECONDS, shack->stopped);
    assert_int_not_equal(radio_last_unkey(station_radios(shack->station)[0])->reason, REASON_OK);
    shack_abandon(shack);
}

TEST(a_tuning_that_an_unkey_pushes_aside_runs_after_it)
{
    for (nanos delay = 0; delay < 200 * MILLISECONDS; delay += 15 * MILLISECONDS) {
        struct shack *shack = shack_create(KENWOOD);

        /* The silence makes it retry, which an unkey does not wait for. */
        shack_control(shack, NULL, "replies off");
        int tuning = peer_start(shack->own, "set_freq", "'hz':7030000");
        shack_run(shack, delay);
        shack_control(shack, NULL, "replies on");
        shack_call(shack, "stop", "");
        assert_non_null(json_at(peer_reply(shack->own, tuning), "result"));
        assert_int_equal(radio_hz(shack), 7030000);
        keyed_by_rigctld(shack);
        shack_abandon(shack);
    }
}

TEST(a_key_request_that_waits_behind_a_failed_unkey_never_keys)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    cut_cable(shack, true);
    peer_start(shack->own, "set_ptt", "'on':false");
    assert_non_null(
        json_at(peer_reply(shack->own, peer_start(shack->own, "set_ptt", "'on':true")), "error"));
    cut_cable(shack, false);
    shack_run(shack, 4 * SECONDS);
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    assert_false(on_air(shack));
    shack_abandon(shack);
}

TEST(a_key_request_behind_an_alarm_is_refused_and_so_is_one_at_shutdown)
{
    struct shack *shack = shack_create(ICOM);

    shack_call(shack, "set_ptt", "'on':true");
    shack_control(shack, NULL, "mic on");
    peer_start(shack->own, "set_ptt", "'on':false");
    peer_refused(shack->own, "set_ptt", "'on':true", "blocked");
    shack_control(shack, NULL, "mic off");
    shack_run(shack, SECONDS);

    peer_start(shack->own, "set_freq", "'hz':145300000");
    int keying = peer_start(shack->own, "set_ptt", "'on':true");
    station_shut_down(shack->station);
    assert_string_equal(reason_for(shack->own, keying), "cancelled");
    shack_destroy(shack);
}

TEST(a_time_out_during_a_slow_change_over_cancels_the_key_request)
{
    struct shack *shack = shack_create(SPY "tx_timeout = 2");

    shack_call(shack, "set_freq", "'hz':7030000");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "blocked"), "timed out");
    shack_run(shack, A_MOMENT);
    assert_false(on_air(shack));
    assert_tx(shack, "timed_out");
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unkey_drops_the_line_at_once_though_a_slow_tuning_is_under_way),
        cmocka_unit_test(an_unkey_cancels_a_key_request_that_waits_or_retunes_for_split),
        cmocka_unit_test(an_unkey_that_loses_any_one_byte_is_repeated),
        cmocka_unit_test(an_unkey_that_cannot_get_through_raises_the_alarm_until_it_does),
        cmocka_unit_test(a_transmitter_that_stays_on_after_its_line_drops_blocks_all_commands),
        cmocka_unit_test(a_radio_that_is_switched_off_while_keyed_comes_back_in_receive),
        cmocka_unit_test(a_radio_that_starts_keyed_is_unkeyed_before_shackd_is_ready),
        cmocka_unit_test(chattering_ptt_is_unkeyed_and_the_cause_is_given),
        cmocka_unit_test(a_tuning_that_fails_while_keyed_unkeys),
        cmocka_unit_test(a_failed_retune_for_split_does_not_key_and_a_failed_return_is_tried_again),
        cmocka_unit_test(a_shutdown_unkeys_answers_what_waits_and_takes_nothing_new),
        cmocka_unit_test(a_shutdown_ends_even_if_the_radio_cannot_be_unkeyed),
        cmocka_unit_test(a_tuning_that_an_unkey_pushes_aside_runs_after_it),
        cmocka_unit_test(a_key_request_that_waits_behind_a_failed_unkey_never_keys),
        cmocka_unit_test(a_key_request_behind_an_alarm_is_refused_and_so_is_one_at_shutdown),
        cmocka_unit_test(a_time_out_during_a_slow_change_over_cancels_the_key_request),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
