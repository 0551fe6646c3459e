/* What ends a scan, what does not, and where the radio is left. */
#include "tests/unit/scan/fixture.h"

static void finish_on(struct shack *shack, int64_t hz)
{
    shack_run(shack, 10 * SECONDS);
    assert_string_equal(scan_state(shack), "off");
    assert_int_equal(real_hz(shack), hz);
    shack_destroy(shack);
}

static void finish_scanning(struct shack *shack)
{
    shack_run(shack, SECONDS);
    shack_await(shack, 5 * SECONDS, real_hz(shack) == A);
    assert_visits(shack, B, C, A);
    shack_destroy(shack);
}

TEST(stopped_on_a_signal_it_stays_and_stopped_while_moving_it_returns)
{
    for (int i = 0; i < 4; i++) {
        struct shack *shack = vhf_at_home();
        bool signal = i % 2;

        scan_to_b(shack, signal);
        const cJSON *reply = shack_call(shack, i < 2 ? "stop" : "stop_scan", "");
        assert_true(cJSON_IsNull(json_at(reply, "scan")));
        assert_int_equal(json_number_at(reply, "hz"), signal ? B : HOME);
        finish_on(shack, signal ? B : HOME);
    }
}

TEST(it_can_be_told_to_stay)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, false);
    shack_call(shack, "stop_scan", "'stay':true");
    finish_on(shack, B);
}

TEST(a_second_scan_returns_to_where_the_first_began)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, false);
    shack_call(shack, "start_scan", "'band':true");
    shack_run(shack, SECONDS);
    shack_call(shack, "stop", "");
    peer_call(peer_json(shack), "start_scan", ABC);
    shack_run(shack, SECONDS);
    shack_call(shack, "stop", "");
    finish_on(shack, HOME);
}

TEST(a_key_request_at_any_moment_of_a_move_transmits_where_the_scan_began)
{
    for (nanos delay = 0; delay < 330 * MILLISECONDS; delay += 11 * MILLISECONDS) {
        struct shack *shack = vhf_at_home();

        shack_call(shack, "start_scan", ABC);
        shack_run(shack, delay);
        int id = peer_start(shack->own, "set_ptt", "'on':true");
        shack_await(shack, SECONDS, shack_radio(shack, NULL).transmitting);
        assert_int_equal(real_hz(shack), HOME);
        peer_reply(shack->own, id);
        shack_call(shack, "set_ptt", "'on':false");
        finish_on(shack, HOME);
    }
}

TEST(a_key_request_on_a_signal_or_just_after_it_answers_there)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, true);
    shack_control(shack, NULL, "signal-at 145525000 off");
    shack_run(shack, 2 * SECONDS);
    shack_call(shack, "set_ptt", "'on':true");
    assert_int_equal(real_hz(shack), B);
    peer_refused(shack->own, "start_scan", ABC, "busy");
    shack_call(shack, "set_ptt", "'on':false");
    finish_on(shack, B);
}

TEST(morse_is_sent_where_the_scan_began)
{
    struct shack *shack = shack_create("model = fs5000");

    shack_call(shack, "set_freq", "'hz':3560000");
    shack_call(shack, "start_scan", "'channels':[7030000,7040000]");
    shack_run(shack, 5 * SECONDS);
    peer_start(shack->own, "send_morse", "'text':'E','wpm':20");
    shack_await(shack, 20 * SECONDS, shack_radio(shack, NULL).key_down);
    assert_int_equal(real_hz(shack), 3560000);
    finish_on(shack, 3560000);
}

TEST(tuning_ends_it)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, false);
    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "F 144300000\n", 1), "RPRT 0\n");
    finish_on(shack, 144300000);
}

TEST(refused_and_habitual_commands_do_not_end_it)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "set_freq", "'hz':143900000");
    scan_to_b(shack, false);
    peer_refused(shack->own, "set_freq", "'hz':7000000", "out_of_range");
    peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band");
    peer_refused(shack->own, "start_scan", "'channels':[7000000]", "out_of_range");
    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "T 0\nM FM 0\nV VFOA\nS 0 VFOA\n", 4),
                        "RPRT 0\nRPRT 0\nRPRT 0\nRPRT 0\n");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    finish_scanning(shack);
}

TEST(a_mode_that_is_set_meanwhile_is_kept)
{
    struct shack *shack = shack_create(FTPLUS("1.6"));

    shack_call(shack, "start_scan", "'band':true");
    shack_call(shack, "set_mode", "'mode':'CW','passband':300");
    shack_run(shack, SECONDS);
    shack_call(shack, "stop_scan", "");
    assert_string_equal(json_text_at(shack_state(shack, NULL), "mode"), "CW");
    assert_int_equal(json_number_at(shack_state(shack, NULL), "passband"), 300);
    finish_on(shack, 14074000);
}

TEST(the_microphone_ends_it_and_is_never_retuned_under)
{
    for (int signal = 0; signal < 2; signal++) {
        struct shack *shack = vhf_at_home();

        scan_to_b(shack, signal);
        shack_control(shack, NULL, "mic on");
        shack_run(shack, 10 * SECONDS);
        assert_string_equal(scan_state(shack), "off");
        assert_int_equal(real_hz(shack), B);
        shack_control(shack, NULL, "mic off");
        finish_on(shack, signal ? B : HOME);
    }
}

TEST(a_hand_on_the_dial_ends_it)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, true);
    shack_control(shack, NULL, "dial 144300000");
    finish_on(shack, 144300000);
}

TEST(the_lock_ends_it_and_refuses_the_next)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, false);
    shack_call(shack, "set_lock", "'on':true");
    peer_refused(shack->own, "start_scan", ABC, "locked");
    finish_on(shack, HOME);
}

TEST(it_waits_for_a_radio_that_is_switched_off)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, false);
    shack_control(shack, NULL, "power off");
    shack_run(shack, 30 * SECONDS);
    assert_string_equal(scan_state(shack), "paused");
    shack_control(shack, NULL, "power on");
    finish_scanning(shack);
}

TEST(a_radio_that_takes_no_tuning_ends_it_with_the_cause)
{
    struct shack *shack = vhf_at_home();
    struct peer *watcher = peer_json(shack);

    peer_call(watcher, "subscribe", "");
    shack_control(shack, NULL, "ignore-writes on");
    shack_call(shack, "start_scan", ABC);
    shack_run(shack, 10 * SECONDS);
    assert_contains(text_string(&watcher->received), "\"scan_ended\"");
    finish_on(shack, HOME);
}

TEST(an_exit_returns_the_dial)
{
    struct shack *shack = shack_create("model = ft757gx");

    shack_call(shack, "set_freq", "'hz':3560000");
    shack_call(shack, "start_scan", "'channels':[7030000,7040000]");
    shack_run(shack, 5 * SECONDS);
    shack_restart(shack, true);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "hz"), 3560000);
    shack_destroy(shack);
}

TEST(it_returns_to_a_tuning_of_anothers_that_was_under_way_at_its_start)
{
    struct shack *shack = vhf_at_home();

    peer_start(peer_json(shack), "set_freq", "'hz':144300000");
    shack_call(shack, "start_scan", ABC);
    shack_run(shack, 2 * SECONDS);
    shack_call(shack, "set_ptt", "'on':true");
    assert_int_equal(real_hz(shack), 144300000);
    shack_destroy(shack);
}

TEST(a_swap_stores_where_it_began_and_no_passing_channel)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "store_memory", "'number':1,'hz':145725000");
    scan_to_b(shack, false);
    shack_call(shack, "swap_memory", "'number':1");
    assert_int_equal(json_number_at(shack_call(shack, "get_memory", "'number':1"), "hz"), HOME);
    finish_on(shack, 145725000);
}

TEST(a_correction_ends_it_where_it_began)
{
    struct shack *shack = shack_create("model = ft757gx");

    shack_call(shack, "set_freq", "'hz':3560000");
    shack_call(shack, "start_scan", "'channels':[7030000,7040000]");
    shack_run(shack, SECONDS);
    shack_call(shack, "set_correction", "'hz':-30");
    finish_on(shack, 3560000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stopped_on_a_signal_it_stays_and_stopped_while_moving_it_returns),
        cmocka_unit_test(it_can_be_told_to_stay),
        cmocka_unit_test(a_second_scan_returns_to_where_the_first_began),
        cmocka_unit_test(a_key_request_at_any_moment_of_a_move_transmits_where_the_scan_began),
        cmocka_unit_test(a_key_request_on_a_signal_or_just_after_it_answers_there),
        cmocka_unit_test(morse_is_sent_where_the_scan_began),
        cmocka_unit_test(tuning_ends_it),
        cmocka_unit_test(refused_and_habitual_commands_do_not_end_it),
        cmocka_unit_test(a_mode_that_is_set_meanwhile_is_kept),
        cmocka_unit_test(the_microphone_ends_it_and_is_never_retuned_under),
        cmocka_unit_test(a_hand_on_the_dial_ends_it),
        cmocka_unit_test(the_lock_ends_it_and_refuses_the_next),
        cmocka_unit_test(it_waits_for_a_radio_that_is_switched_off),
        cmocka_unit_test(a_radio_that_takes_no_tuning_ends_it_with_the_cause),
        cmocka_unit_test(an_exit_returns_the_dial),
        cmocka_unit_test(it_returns_to_a_tuning_of_anothers_that_was_under_way_at_its_start),
        cmocka_unit_test(a_swap_stores_where_it_began_and_no_passing_channel),
        cmocka_unit_test(a_correction_ends_it_where_it_began),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
