/* The keyer on a radio with a key line, and under the transmit guard. */
#include "tests/unit/keyer/fixture.h"

#define RADIO "model = ft757gx\ncat = kenwood\nkey_line = dtr\n"
#define LONG_TEXT "'text':'00000 00000 00000'"

static bool transmits(struct shack *shack)
{
    return shack_radio(shack, NULL).transmitting;
}

static struct peer *start_long_message(struct shack *shack)
{
    struct peer *peer = peer_json(shack);

    peer_call(peer, "send_morse", LONG_TEXT);
    shack_await(shack, 10 * SECONDS, is_sounding(shack));
    return peer;
}

static void assert_stays_silent(struct shack *shack)
{
    for (int i = 0; i < 100; i++) {
        assert_false(is_sounding(shack));
        shack_run(shack, DIT);
    }
    assert_false(json_bool_at(shack_state(shack, NULL), "morse.sending"));
}

TEST(paris_goes_out_in_one_transmission)
{
    struct shack *shack = keyer_shack(RADIO);

    assert_true(json_bool_at(shack_call(shack, "send_morse", "'text':'paris paris','wpm':20"),
                             "morse.sending"));
    assert_string_equal(listen_for(shack, DIT, 95), PARIS "......." PARIS);
    assert_true(transmits(shack));
    assert_false(json_bool_at(shack_call(shack, "wait_morse", ""), "ptt"));
    assert_false(transmits(shack));
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    shack_destroy(shack);
}

TEST(type_ahead_joins_on_as_typed_each_at_its_own_speed)
{
    struct shack *shack = keyer_shack(RADIO);

    shack_call(shack, "send_morse", "'text':' E'");
    shack_call(shack, "send_morse", "'text':'T <AR>'");
    shack_call(shack, "send_morse", "'text':'A','wpm':10");
    assert_string_equal(listen_for(shack, DIT, 70), "=...===.......=.===.=.===.=...==..======");
    shack_destroy(shack);
}

TEST(text_that_comes_in_the_hang_time_needs_no_new_change_over)
{
    struct shack *shack = keyer_shack(RADIO "morse_hang_ms = 3000");

    shack_call(shack, "send_morse", "'text':'E'");
    assert_string_equal(listen_for(shack, DIT, 40), "=");
    shack_call(shack, "send_morse", "'text':' PARIS'");
    assert_string_equal(listen_for(shack, DIT, 50), PARIS);
    shack_call(shack, "wait_morse", "");
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    shack_destroy(shack);
}

TEST(a_new_speed_counts_from_the_next_character)
{
    struct shack *shack = keyer_shack(RADIO);

    shack_call(shack, "send_morse", "'text':'TT'");
    shack_await(shack, SECONDS, is_sounding(shack));
    shack_call(shack, "set_morse_speed", "'wpm':10");
    assert_string_equal(listen_for(shack, DIT, 30), "===...======");
    shack_destroy(shack);
}

TEST(a_transmitter_that_the_client_keyed_stays_keyed)
{
    struct shack *shack = keyer_shack(RADIO);

    shack_call(shack, "set_ptt", "'on':true");
    shack_call(shack, "send_morse", "'text':'E'");
    shack_call(shack, "wait_morse", "");
    shack_call(shack, "send_morse", LONG_TEXT);
    shack_await(shack, SECONDS, is_sounding(shack));
    shack_call(shack, "stop_morse", "");
    assert_stays_silent(shack);
    assert_true(transmits(shack));
    shack_destroy(shack);
}

TEST(every_kind_of_stop_lifts_the_key_at_once_and_fails_the_wait)
{
    static const char *const stops[][2] = { { "stop", "" },
                                            { "stop_morse", "" },
                                            { "set_ptt", "'on':false" } };

    for (size_t i = 0; i < COUNT_OF(stops); i++) {
        struct shack *shack = keyer_shack(RADIO);
        struct peer *sender = start_long_message(shack);
        int wait = peer_start(sender, "wait_morse", "");

        peer_start(peer_json(shack), stops[i][0], stops[i][1]);
        shack_run(shack, MILLISECONDS);
        assert_stays_silent(shack);
        assert_false(transmits(shack));
        assert_string_equal(json_text_at(peer_reply(sender, wait), "error.data.reason"),
                            "cancelled");
        assert_contains(json_text_at(shack_state(shack, NULL), "morse.cut_short"), " by ");
        shack_destroy(shack);
    }
}

TEST(a_dropped_message_does_not_come_back_with_the_next_transmission)
{
    struct shack *shack = keyer_shack(RADIO);
    struct peer *sender = start_long_message(shack);

    peer_start(sender, "set_ptt", "'on':false");
    peer_call(sender, "set_ptt", "'on':true");
    assert_stays_silent(shack);
    assert_true(transmits(shack));
    shack_destroy(shack);
}

TEST(a_lost_sender_and_the_time_out_end_the_message)
{
    struct shack *shack = keyer_shack(RADIO "tx_timeout = 3");

    peer_kill(start_long_message(shack));
    assert_stays_silent(shack);
    assert_false(transmits(shack));
    assert_contains(peer_refused(start_long_message(shack), "wait_morse", "", "blocked"),
                    "timed out");
    assert_stays_silent(shack);
    shack_destroy(shack);
}

TEST(refusals_key_nothing)
{
    struct shack *shack = keyer_shack(RADIO);
    struct peer *peer = peer_json(shack);

    assert_contains(peer_refused(peer, "send_morse", "'text':'CQ #'", "invalid"), "\"#\"");
    peer_refused(peer, "send_morse", "'text':''", "invalid");
    peer_refused(peer, "set_key", "'on':true", "blocked");
    peer_call(peer, "set_freq", "'hz':15000000");
    peer_refused(peer, "send_morse", "'text':'CQ'", "out_of_band");
    assert_stays_silent(shack);
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_destroy(shack);

    shack = shack_create("model = ic255a");
    assert_contains(peer_refused(peer_json(shack), "send_morse", "'text':'CQ'", "unsupported"),
                    "key_line");
    shack_destroy(shack);
}

TEST(a_second_client_cannot_join_in_and_the_backlog_has_a_limit)
{
    struct shack *shack = keyer_shack(RADIO);
    struct peer *sender = start_long_message(shack);
    struct text params = { 0 };

    peer_refused(peer_json(shack), "send_morse", "'text':'E'", "busy");
    peer_refused(peer_json(shack), "set_morse_speed", "'wpm':30", "busy");
    peer_refused(sender, "set_key", "'on':true", "busy");
    text_printf(&params, "'text':'%04090d'", 0);
    assert_contains(peer_refused(sender, "send_morse", params.data, "limit"), "4096");
    text_free(&params);
    shack_destroy(shack);
}

TEST(the_straight_key_is_lifted_when_its_client_leaves)
{
    struct shack *shack = keyer_shack(RADIO "on_disconnect = hold");
    struct peer *peer = peer_json(shack);

    peer_call(peer, "set_ptt", "'on':true");
    assert_true(json_bool_at(peer_call(peer, "set_key", "'on':true"), "morse.key_down"));
    assert_true(is_sounding(shack));
    peer_call(peer, "set_key", "'on':false");
    assert_false(is_sounding(shack));
    peer_call(peer, "set_key", "'on':true");
    peer_kill(peer);
    assert_stays_silent(shack);
    assert_true(transmits(shack));
    shack_destroy(shack);
}

TEST(a_radio_with_no_ptt_is_claimed_by_its_key)
{
    struct shack *shack = keyer_shack(RADIO "ptt = none");

    shack_call(shack, "send_morse", "'text':'PARIS'");
    assert_string_equal(listen_for(shack, DIT, 70), PARIS);
    shack_call(shack, "set_key", "'on':true");
    shack_await(shack, SECONDS, is_sounding(shack));
    shack_call(shack, "set_key", "'on':false");
    assert_stays_silent(shack);
    assert_string_equal(json_text_at(shack_state(shack, NULL), "tx.state"), "ready");
    shack_destroy(shack);
}

TEST(rigctl_may_leave_on_purpose_and_come_back_with_more)
{
    struct shack *shack = keyer_shack(RADIO);

    peer_ask(peer_rigctld(shack, NULL), "\\send_morse PAR\nq\n", 2);
    peer_ask(peer_rigctld(shack, NULL), "bIS\nq\n", 2);
    assert_string_equal(listen_for(shack, DIT, 70), PARIS);
    assert_false(transmits(shack));
    shack_destroy(shack);
}

TEST(rigctld_sets_the_speed_waits_and_stops_as_cqrlog_does)
{
    struct shack *shack = keyer_shack(RADIO);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_string_equal(peer_ask(peer, "L KEYSPD 60\n", 1), "RPRT 0\n");
    assert_string_equal(peer_ask(peer, "l KEYSPD\n", 1), "50\n");
    assert_string_equal(peer_ask(peer, "bTEST\n\\wait_morse\n", 2), "RPRT 0\nRPRT 0\n");
    assert_false(transmits(shack));
    peer_ask(peer, "b00000\n", 1);
    shack_await(shack, SECONDS, is_sounding(shack));
    assert_string_equal(peer_ask(peer, "b\xff\n", 1), "RPRT 0\n");
    assert_stays_silent(shack);
    assert_string_equal(peer_ask(peer, "b #\n", 1), "RPRT -1\n");
    shack_destroy(shack);
}

TEST(a_refused_press_does_not_spoil_the_next)
{
    struct shack *shack = keyer_shack(RADIO "ptt = none");
    struct peer *peer = peer_json(shack);

    peer_call(peer, "set_freq", "'hz':15000000");
    peer_refused(peer, "set_key", "'on':true", "out_of_band");
    peer_call(peer, "set_freq", "'hz':14030000");
    peer_call(peer, "set_key", "'on':true");
    shack_run(shack, SECONDS);
    assert_true(is_sounding(shack));
    assert_true(json_bool_at(shack_state(shack, NULL), "morse.key_down"));
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paris_goes_out_in_one_transmission),
        cmocka_unit_test(type_ahead_joins_on_as_typed_each_at_its_own_speed),
        cmocka_unit_test(text_that_comes_in_the_hang_time_needs_no_new_change_over),
        cmocka_unit_test(a_new_speed_counts_from_the_next_character),
        cmocka_unit_test(a_transmitter_that_the_client_keyed_stays_keyed),
        cmocka_unit_test(every_kind_of_stop_lifts_the_key_at_once_and_fails_the_wait),
        cmocka_unit_test(a_dropped_message_does_not_come_back_with_the_next_transmission),
        cmocka_unit_test(a_lost_sender_and_the_time_out_end_the_message),
        cmocka_unit_test(refusals_key_nothing),
        cmocka_unit_test(a_second_client_cannot_join_in_and_the_backlog_has_a_limit),
        cmocka_unit_test(the_straight_key_is_lifted_when_its_client_leaves),
        cmocka_unit_test(a_radio_with_no_ptt_is_claimed_by_its_key),
        cmocka_unit_test(rigctl_may_leave_on_purpose_and_come_back_with_more),
        cmocka_unit_test(rigctld_sets_the_speed_waits_and_stops_as_cqrlog_does),
        cmocka_unit_test(a_refused_press_does_not_spoil_the_next),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
