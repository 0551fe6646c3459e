/* The keyer on the FS5000, which changes over slowly, and on the rubidium, which has no key. */
#include "tests/unit/keyer/fixture.h"

#define FS5000 "model = fs5000\n"
#define RUBIDIUM "model = fe5680a\n"

TEST(the_fs5000_changes_over_once_and_only_then_sends)
{
    struct shack *shack = keyer_shack(FS5000);
    nanos asked = shack_now(shack);

    shack_call(shack, "send_morse", "'text':'PARIS ','wpm':20");
    assert_true(shack_now(shack) - asked < 10 * MILLISECONDS);
    shack_call(shack, "send_morse", "'text':'PARIS'");
    shack_await(shack, 5 * SECONDS, shack_radio(shack, NULL).key_down);
    assert_true(shack_now(shack) - asked >= 3 * SECONDS);
    assert_int_equal(shack_radio(shack, NULL).freq, 14030 * KHZ);
    assert_string_equal(listen_for(shack, DIT, 95), PARIS "......." PARIS);
    assert_string_equal(json_text_at(shack_call(shack, "wait_morse", ""), "tx.state"), "ready");
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    shack_destroy(shack);
}

TEST(a_stop_in_the_change_over_ends_in_receive)
{
    struct shack *shack = keyer_shack(FS5000);

    shack_call(shack, "send_morse", "'text':'PARIS'");
    shack_run(shack, SECONDS);
    shack_call(shack, "stop_morse", "");
    for (int i = 0; i < 100; i++, shack_run(shack, DIT))
        assert_false(is_sounding(shack));
    assert_false(shack_radio(shack, NULL).transmitting);
    shack_destroy(shack);
}

TEST(a_message_that_comes_in_the_change_back_is_sent_whole)
{
    struct shack *shack = keyer_shack(FS5000);

    shack_call(shack, "send_morse", "'text':'E'");
    assert_string_equal(listen_for(shack, DIT, 12), "=");
    shack_call(shack, "send_morse", "'text':'PARIS'");
    assert_string_equal(listen_for(shack, DIT, 90), PARIS);
    assert_false(shack_radio(shack, NULL).transmitting);
    shack_destroy(shack);
}

TEST(a_lost_lock_ends_the_message_and_the_transmission)
{
    struct shack *shack = keyer_shack(FS5000);

    shack_call(shack, "send_morse", "'text':'00000 00000'");
    shack_await(shack, 5 * SECONDS, is_sounding(shack));
    shack_control(shack, NULL, "lock off");
    shack_run(shack, 3 * SECONDS);
    assert_false(shack_radio(shack, NULL).transmitting);
    assert_contains(json_text_at(shack_state(shack, NULL), "morse.cut_short"), "lock");
    shack_destroy(shack);
}

TEST(the_rubidium_sends_on_its_dial_and_is_left_silent)
{
    struct shack *shack = keyer_shack(RUBIDIUM);
    double dial = json_number_at(shack_state(shack, NULL), "hz");

    shack_call(shack, "send_morse", "'text':'PARIS'");
    shack_await(shack, SECONDS, !is_sounding(shack));
    shack_await(shack, SECONDS, is_sounding(shack));
    assert_in_range(shack_radio(shack, NULL).freq, 14030 * KHZ - HZ, 14030 * KHZ + HZ);
    assert_string_equal(listen_for(shack, DIT, 90), PARIS);
    assert_true(json_number_at(shack_call(shack, "wait_morse", ""), "hz") == dial);
    shack_destroy(shack);
}

TEST(the_rubidium_keeps_up_at_its_top_speed_and_refuses_more)
{
    struct shack *shack = keyer_shack(RUBIDIUM);
    int top = (int)json_number_at(shack_state(shack, NULL), "morse.max_wpm");
    char params[32];

    string_format(params, sizeof params, "'wpm':%d", top + 1);
    peer_refused(peer_json(shack), "set_morse_speed", params,
                 top < 50 ? "out_of_range" : "invalid");
    string_format(params, sizeof params, "'text':'PARIS PARIS','wpm':%d", top);
    shack_call(shack, "send_morse", params);
    shack_await(shack, SECONDS, !is_sounding(shack));
    assert_string_equal(listen_for(shack, 1200 * MILLISECONDS / top, 120), PARIS "......." PARIS);
    shack_destroy(shack);
}

static struct shack *rubidium_in_a_dah(void)
{
    struct shack *shack = keyer_shack(RUBIDIUM);
    struct peer *sender = peer_json(shack);

    peer_call(sender, "send_morse", "'text':'00000','wpm':5");
    peer_kill(sender);
    shack_await(shack, SECONDS, !is_sounding(shack));
    shack_await(shack, SECONDS, is_sounding(shack));
    return shack;
}

TEST(the_rubidium_is_not_retuned_in_a_message_and_stop_silences_it)
{
    struct shack *shack = rubidium_in_a_dah();

    peer_refused(peer_json(shack), "set_freq", "'hz':10000000", "busy");
    shack_call(shack, "stop", "");
    shack_run(shack, DIT);
    for (int i = 0; i < 100; i++, shack_run(shack, DIT))
        assert_false(is_sounding(shack));
    shack_destroy(shack);
}

TEST(exit_silences_the_rubidium)
{
    struct shack *shack = rubidium_in_a_dah();

    station_shut_down(shack->station);
    shack_await(shack, 5 * SECONDS, shack->stopped);
    shack_run(shack, DIT);
    assert_false(is_sounding(shack));
    shack_destroy(shack);
}

TEST(a_tone_that_a_broken_cable_strands_is_silenced_once_it_is_mended)
{
    for (int unplugged = 0; unplugged <= 1; unplugged++) {
        struct shack *shack = rubidium_in_a_dah();

        if (unplugged)
            sim_wire_plug(shack_wire(shack, NULL), false);
        else
            shack_control(shack, NULL, "cable off");
        shack_run(shack, 60 * SECONDS);
        assert_true(is_sounding(shack));
        sim_wire_plug(shack_wire(shack, NULL), true);
        shack_control(shack, NULL, "cable on");
        shack_run(shack, 2 * SECONDS);
        assert_false(is_sounding(shack));
        shack_abandon(shack);
    }
}

TEST(the_next_start_silences_morse_that_a_crash_cut_short_but_no_later_tuning)
{
    for (int retuned = 0; retuned <= 1; retuned++) {
        struct shack *shack = rubidium_in_a_dah();

        if (retuned) {
            peer_start(peer_json(shack), "stop_morse", "");
            shack_call(shack, "set_freq", "'hz':10000000");
            shack_run(shack, SECONDS);
            assert_true(is_sounding(shack));
        }
        shack_restart(shack, false);
        shack_run(shack, SECONDS);
        assert_int_equal(is_sounding(shack), retuned);
        shack_destroy(shack);
    }
}

TEST(a_pattern_that_takes_over_from_morse_keeps_the_output)
{
    struct shack *shack = rubidium_in_a_dah();

    shack_call(shack, "start_pattern", "'hz':10140000,'script':'1000\\n2\\n8X'");
    shack_call(shack, "stop_morse", "");
    shack_run(shack, 10 * SECONDS);
    assert_in_range(shack_radio(shack, NULL).freq, 10140 * KHZ - HZ, 10140 * KHZ + HZ);
    shack_destroy(shack);
}

TEST(lifting_the_rubidiums_key_is_answered_by_the_unit)
{
    struct shack *shack = keyer_shack(RUBIDIUM);

    shack_call(shack, "set_key", "'on':true");
    shack_run(shack, SECONDS);
    shack_call(shack, "set_key", "'on':false");
    assert_false(is_sounding(shack));
    shack_call(shack, "set_key", "'on':true");
    shack_run(shack, SECONDS);
    shack_control(shack, NULL, "cable off");
    shack_run(shack, 10 * SECONDS);
    peer_refused(shack->own, "set_key", "'on':false", "offline");
    shack_abandon(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fs5000_changes_over_once_and_only_then_sends),
        cmocka_unit_test(a_stop_in_the_change_over_ends_in_receive),
        cmocka_unit_test(a_message_that_comes_in_the_change_back_is_sent_whole),
        cmocka_unit_test(a_lost_lock_ends_the_message_and_the_transmission),
        cmocka_unit_test(the_rubidium_sends_on_its_dial_and_is_left_silent),
        cmocka_unit_test(the_rubidium_keeps_up_at_its_top_speed_and_refuses_more),
        cmocka_unit_test(the_rubidium_is_not_retuned_in_a_message_and_stop_silences_it),
        cmocka_unit_test(exit_silences_the_rubidium),
        cmocka_unit_test(a_tone_that_a_broken_cable_strands_is_silenced_once_it_is_mended),
        cmocka_unit_test(the_next_start_silences_morse_that_a_crash_cut_short_but_no_later_tuning),
        cmocka_unit_test(a_pattern_that_takes_over_from_morse_keeps_the_output),
        cmocka_unit_test(lifting_the_rubidiums_key_is_answered_by_the_unit),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
