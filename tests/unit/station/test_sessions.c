/* What connections add: promised replies, a VFO of one's own, congestion and limits. */
#include "protocol/json/rpc.h"
#include "tests/unit/station/fixture.h"

static void send_repeatedly(struct peer *peer, const char *text, int times)
{
    for (int i = 0; i < times; i++)
        text_add(&peer->unsent, text);
    peer_send(peer, "");
}

TEST(a_slow_tuning_is_answered_within_150_ms_and_read_back)
{
    struct shack *shack = shack_create(STOCK);
    struct peer *peer = peer_rigctld(shack, NULL);
    nanos start = shack_now(shack);

    assert_asks(peer, "F 7030000\n", OK);
    assert_asks(peer, "f\n", "7030000\n");
    assert_in_range(shack_now(shack) - start, 100 * MILLISECONDS, 150 * MILLISECONDS);
    assert_int_equal(radio_hz(shack), 14074000);
    assert_asks(peer, "q\n", OK);
    assert_int_equal(radio_hz(shack), 7030000);
    shack_destroy(shack);
}

TEST(a_key_request_is_never_answered_early)
{
    struct shack *shack = shack_create(STOCK);

    assert_asks(peer_rigctld(shack, NULL), "F 7030000\nT 1\n", OK OK);
    shack_run(shack, A_MOMENT);
    assert_true(on_air(shack));
    shack_destroy(shack);
}

TEST(one_connection_reads_ahead_and_gets_its_replies_in_order)
{
    struct shack *shack = shack_create(STOCK);

    assert_asks(peer_rigctld(shack, NULL), "F 7001000 f F 7002000 f F 1 f F 7003000 f q\n",
                OK "7001000\n" OK "7002000\nRPRT -1\n7002000\n" OK "7003000\n" OK);
    assert_int_equal(shack_radio(shack, NULL).tunings, 2);
    shack_destroy(shack);
}

TEST(a_read_behind_a_set_that_fails_tells_the_truth)
{
    struct shack *shack = shack_create(STOCK);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_send(peer, "F 7030000\nf\n");
    sim_wire_plug(shack_wire(shack, NULL), false);
    assert_asks(peer, "", "RPRT -5\n14074000\n");
    shack_run(shack, 6 * SECONDS);
    assert_asks(peer, "f\n", "RPRT -5\n");
    shack_abandon(shack);
}

TEST(a_look_at_vfo_b_moves_nothing)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "V VFOB\nv\nF 7030000\nf\n", OK "VFOB\n" OK "7030000\n");
    shack_run(shack, 250 * MILLISECONDS);
    assert_string_equal(state_text(shack, "vfo"), "A");
    assert_asks(peer, "V VFOA\nf\nq\n", OK "14074000\n" OK);
    shack_run(shack, SECONDS);
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    assert_int_equal(state_number(shack, "vfos.B.hz"), 7030000);
    shack_destroy(shack);
}

TEST(a_choice_of_vfo_reaches_the_radio_when_it_stands_or_the_client_keys_or_leaves)
{
    static const char *const sequels[] = { "", "T 1\n", "q\n" };

    for (size_t i = 0; i < COUNT_OF(sequels); i++) {
        struct shack *shack = shack_create(KENWOOD);
        struct peer *peer = peer_rigctld(shack, NULL);

        assert_asks(peer, "V VFOB\nF 7030000\n", OK OK);
        peer_send(peer, sequels[i]);
        shack_await(shack, (i == 0 ? 500 : 250) * MILLISECONDS, radio_hz(shack) == 7030000);
        assert_int_equal(shack_radio(shack, NULL).keyings, 0);
        shack_run(shack, SECONDS);
        assert_string_equal(state_text(shack, "vfo"), "B");
        shack_destroy(shack);
    }
}

TEST(a_choice_of_vfo_waits_for_anothers_transmission)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_rigctld(shack, NULL);

    shack_call(shack, "set_ptt", "'on':true");
    assert_asks(peer, "V VFOB\nF 7030000\n", OK OK);
    shack_run(shack, 2 * SECONDS);
    assert_asks(peer, "v\n", "VFOB\n");
    assert_string_equal(state_text(shack, "vfo"), "A");
    shack_call(shack, "stop", "");
    shack_await(shack, SECONDS, radio_hz(shack) == 7030000);
    shack_destroy(shack);
}

TEST(a_client_whose_choice_of_vfo_is_refused_does_not_key_on_the_other_one)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_rigctld(shack, NULL);

    shack_call(shack, "set_freq", "'hz':7030000,'vfo':'B'");
    shack_call(shack, "set_lock", "'on':true");
    assert_asks(peer, "V VFOB\nf\n", OK "7030000\n");
    peer_ask(peer, "T 1\n", 1);
    assert_true(!on_air(shack) || radio_hz(shack) == 7030000);
    shack_destroy(shack);
}

TEST(a_subscriber_that_does_not_read_gets_only_the_newest_state)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_json(shack);

    peer_call(peer, "subscribe", "");
    text_clear(&peer->received);
    peer_stall(peer, true);
    shack_call(shack, "set_freq", "'hz':7030000");
    shack_call(shack, "set_freq", "'hz':7040000");
    assert_int_equal(peer->received.length, 0);
    peer_stall(peer, false);
    shack_run(shack, SECONDS);
    assert_int_equal(count_lines(peer->received.data), 1);
    assert_contains(peer->received.data, "\"hz\":7040000");
    shack_destroy(shack);
}

TEST(a_client_that_does_not_read_is_not_read_and_loses_no_reply)
{
    struct shack *shack = shack_create(ICOM);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_stall(peer, true);
    send_repeatedly(peer, "t\n", 1000);
    shack_run(shack, SECONDS);
    assert_false(peer->wants_input);
    assert_int_equal(peer->received.length, 0);
    peer_stall(peer, false);
    peer_end_input(peer);
    shack_await(shack, A_MOMENT, !peer->session);
    assert_int_equal(count_lines(peer->received.data), 1000);
    shack_destroy(shack);
}

TEST(a_flood_takes_turns_with_other_clients)
{
    struct shack *shack = shack_create(ICOM);
    struct peer *flooder = peer_rigctld(shack, NULL);

    send_repeatedly(flooder, "t\n", 5000);
    shack_state(shack, NULL);
    assert_in_range(count_lines(flooder->received.data), 1, 500);
    shack_destroy(shack);
}

TEST(too_many_waiting_requests_are_refused_but_never_an_unkey)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    send_repeatedly(shack->own, "{\"method\":\"set_freq\",\"params\":{\"hz\":14100000}}\n", 2048);
    assert_contains(peer_refused(shack->own, "set_freq", "'hz':14100000", "limit"), "2048");
    assert_contains(peer_refused(shack->own, "stop", "", "limit"), "the unkey goes ahead");
    shack_await(shack, SECONDS, !on_air(shack));
    shack_destroy(shack);
}

TEST(a_json_line_that_is_too_long_is_refused_once_and_the_next_is_served)
{
    struct shack *shack = shack_create(ICOM);

    for (int part = 0; part < 3; part++)
        send_repeatedly(shack->own, "xxxxxxxxxxxxxxxx", RPC_LINE_MAX / 16);
    assert_contains(peer_ask(shack->own, "\n", 1), "a line may have at most");
    assert_true(state_bool(shack, "online"));
    assert_int_equal(shack->own->received.length, 0);
    shack_destroy(shack);
}

TEST(an_endless_rigctld_request_closes_the_connection_and_unkeys)
{
    struct shack *shack = shack_create(ICOM);
    struct peer *peer = keyed_by_rigctld(shack);

    peer_send(peer, "F ");
    send_repeatedly(peer, "1", 5000);
    assert_asks(peer, "", "RPRT -1\n");
    shack_await(shack, A_MOMENT, !peer->session && !on_air(shack));
    shack_destroy(shack);
}

TEST(http_is_closed_before_anything_runs_however_it_is_cut_up)
{
    struct shack *shack = shack_create(ICOM);
    struct peer *peer = peer_rigctld(shack, NULL);

    for (const char *at = "POST / HTTP/1.1\r\n\r\nT 1\n"; *at; at++)
        peer_send(peer, (char[]){ *at, '\0' });
    shack_run(shack, SECONDS);
    assert_null(peer->session);
    assert_int_equal(peer->received.length, 0);
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_destroy(shack);
}

TEST(a_last_request_without_a_line_end_is_answered_before_the_close)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_send(peer, "F 7030000");
    peer_end_input(peer);
    shack_await(shack, SECONDS, !peer->session);
    assert_string_equal(peer->received.data, OK);
    shack_await(shack, SECONDS, radio_hz(shack) == 7030000);
    shack_destroy(shack);
}

#define KEYER KENWOOD "key_line = dtr\n"
#define TWO_MESSAGES "b CQ CQ CQ\n\\wait_morse\nt\nF 7030000\nb TEST\n\\wait_morse\n"

TEST(a_script_that_is_sent_whole_waits_where_it_says_wait_morse)
{
    struct shack *shack = shack_create(KEYER);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_send(peer, TWO_MESSAGES "q\nT 1\n");
    peer_end_input(peer);
    shack_run(shack, 3 * SECONDS);
    assert_true(on_air(shack));
    assert_int_equal(state_number(shack, "hz"), 14074000);
    shack_await(shack, 10 * SECONDS, shack_radio(shack, NULL).keyings == 2);
    assert_int_equal(radio_hz(shack), 7030000);
    shack_await(shack, 10 * SECONDS, !peer->session);
    assert_string_equal(peer->received.data, OK OK "0\n" OK OK OK OK);
    assert_false(on_air(shack));
    shack_destroy(shack);
}

TEST(every_ending_passes_wait_morse_and_nothing_behind_it_transmits)
{
    enum { UNKEY, STOP_MORSE, ANOTHERS_STOP, END_OF_INPUT, KILL, END_AFTER_GOODBYE, ENDINGS };

    for (int ending = 0; ending < ENDINGS; ending++) {
        struct shack *shack =
            shack_create(ending == END_AFTER_GOODBYE ? KEYER "on_disconnect = unkey" : KEYER);
        struct peer *peer = peer_rigctld(shack, NULL);

        peer_send(peer, ending == END_AFTER_GOODBYE ? TWO_MESSAGES "q\n" : TWO_MESSAGES);
        shack_run(shack, SECONDS);
        if (ending == UNKEY || ending == STOP_MORSE)
            peer_send(peer, ending == UNKEY ? "T 0\n" : "\\stop_morse\n");
        else if (ending == ANOTHERS_STOP)
            peer_start(shack->own, "stop", "");
        else
            (ending == KILL ? peer_kill : peer_end_input)(peer);
        shack_await(shack, 200 * MILLISECONDS, !on_air(shack));
        shack_run(shack, 10 * SECONDS);
        assert_int_equal(shack_radio(shack, NULL).keyings, 1);
        if (ending != KILL)
            assert_contains(peer->received.data, OK REJECTED);
        shack_destroy(shack);
    }
}

TEST(new_text_right_behind_stop_morse_is_sent)
{
    struct shack *shack = shack_create(KEYER);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_send(peer, "b CQ CQ CQ\n\\wait_morse\n");
    shack_run(shack, SECONDS);
    assert_asks(peer, "\\stop_morse\nb TEST\n\\wait_morse\n", OK REJECTED OK OK OK);
    assert_int_equal(shack_radio(shack, NULL).keyings, 2);
    shack_destroy(shack);
}

TEST(an_owner_that_cannot_be_read_is_unkeyed_within_5_s_and_loses_no_reply)
{
    struct shack *shack = shack_create(KEYER);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_send(peer, "T 1\nb 00000000000000000000\n\\wait_morse\n");
    shack_run(shack, SECONDS);
    send_repeatedly(peer, "f\n", 300);
    shack_run(shack, SECONDS);
    assert_true(on_air(shack) && !peer->wants_input);
    shack_await(shack, 4 * SECONDS, !on_air(shack));
    shack_await(shack, SECONDS, count_lines(peer->received.data) == 303);
    shack_destroy(shack);
}

TEST(a_flood_behind_the_slowest_change_over_does_not_unkey)
{
    struct shack *shack = shack_create(SPY);
    struct peer *peer = peer_rigctld(shack, NULL);

    peer_send(peer, "F 7030000\nT 1\n");
    send_repeatedly(peer, "f\n", 1000);
    shack_run(shack, 10 * SECONDS);
    assert_tx(shack, "transmitting");
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_tuning_is_answered_within_150_ms_and_read_back),
        cmocka_unit_test(a_key_request_is_never_answered_early),
        cmocka_unit_test(one_connection_reads_ahead_and_gets_its_replies_in_order),
        cmocka_unit_test(a_read_behind_a_set_that_fails_tells_the_truth),
        cmocka_unit_test(a_look_at_vfo_b_moves_nothing),
        cmocka_unit_test(
            a_choice_of_vfo_reaches_the_radio_when_it_stands_or_the_client_keys_or_leaves),
        cmocka_unit_test(a_choice_of_vfo_waits_for_anothers_transmission),
        cmocka_unit_test(a_client_whose_choice_of_vfo_is_refused_does_not_key_on_the_other_one),
        cmocka_unit_test(a_subscriber_that_does_not_read_gets_only_the_newest_state),
        cmocka_unit_test(a_client_that_does_not_read_is_not_read_and_loses_no_reply),
        cmocka_unit_test(a_flood_takes_turns_with_other_clients),
        cmocka_unit_test(too_many_waiting_requests_are_refused_but_never_an_unkey),
        cmocka_unit_test(a_json_line_that_is_too_long_is_refused_once_and_the_next_is_served),
        cmocka_unit_test(an_endless_rigctld_request_closes_the_connection_and_unkeys),
        cmocka_unit_test(http_is_closed_before_anything_runs_however_it_is_cut_up),
        cmocka_unit_test(a_last_request_without_a_line_end_is_answered_before_the_close),
        cmocka_unit_test(a_script_that_is_sent_whole_waits_where_it_says_wait_morse),
        cmocka_unit_test(every_ending_passes_wait_morse_and_nothing_behind_it_transmits),
        cmocka_unit_test(new_text_right_behind_stop_morse_is_sent),
        cmocka_unit_test(an_owner_that_cannot_be_read_is_unkeyed_within_5_s_and_loses_no_reply),
        cmocka_unit_test(a_flood_behind_the_slowest_change_over_does_not_unkey),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
