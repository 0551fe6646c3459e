/* Who may transmit, where, and for how long. */
#include "tests/unit/station/fixture.h"

TEST(a_second_client_can_neither_key_nor_retune_and_is_told_the_owner)
{
    struct shack *shack = shack_create(ICOM);
    struct peer *owner = keyed_by_rigctld(shack);

    assert_true(owner->watched_closely);
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "busy"), "rigctld peer2");
    peer_refused(shack->own, "set_freq", "'hz':145300000", "busy");
    shack_call(shack, "set_freq", "'hz':145300000,'vfo':'B'");
    assert_asks(owner, "F 145400000\nT 1\n", OK OK);
    shack_run(shack, SECONDS);
    assert_int_equal(radio_hz(shack), 145400000);
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    assert_asks(owner, "T 0\n", OK);
    assert_false(owner->watched_closely);
    shack_destroy(shack);
}

TEST(a_bystanders_unkey_succeeds_and_spares_the_owner_unless_configured)
{
    for (int spares = 0; spares <= 1; spares++) {
        struct shack *shack = shack_create(spares ? ICOM : ICOM "bystander_unkey = yes");

        keyed_by_rigctld(shack);
        assert_asks(peer_rigctld(shack, NULL), "T 0\nq\n", OK OK);
        shack_run(shack, SECONDS);
        assert_int_equal(on_air(shack), spares);
        shack_call(shack, "set_ptt", "'on':false");
        assert_false(on_air(shack));
        shack_destroy(shack);
    }
}

TEST(on_disconnect_decides_what_a_goodbye_and_a_loss_do)
{
    static const struct {
        const char *keys;
        bool goodbye, stays_keyed;
    } cases[] = {
        { ICOM "on_disconnect = auto", true, true },
        { ICOM "on_disconnect = auto", false, false },
        { ICOM "on_disconnect = unkey", true, false },
        { ICOM "on_disconnect = unkey", false, false },
        { ICOM "on_disconnect = hold", true, true },
        { ICOM "on_disconnect = hold", false, true },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct shack *shack = shack_create(cases[i].keys);
        struct peer *owner = keyed_by_rigctld(shack);

        if (cases[i].goodbye)
            assert_asks(owner, "q\n", OK);
        peer_kill(owner);
        shack_run(shack, A_MOMENT);
        assert_int_equal(on_air(shack), cases[i].stays_keyed);
        assert_true(cJSON_IsNull(json_at(shack_state(shack, NULL), "tx.owner")));
        shack_destroy(shack);
    }
}

TEST(taking_over_a_radio_that_was_left_keyed_does_not_restart_its_time)
{
    struct shack *shack = shack_create(ICOM "tx_timeout = 10");

    assert_asks(keyed_by_rigctld(shack), "q\n", OK);
    assert_contains(state_text(shack, "tx.reason"), "left keyed by rigctld peer2");
    shack_run(shack, 9 * SECONDS);
    shack_call(shack, "set_ptt", "'on':true");
    assert_string_equal(state_text(shack, "tx.owner"), "json peer1");
    shack_run(shack, SECONDS);
    assert_false(on_air(shack));
    shack_destroy(shack);
}

static struct peer *timed_out(struct shack *shack)
{
    struct peer *owner = keyed_by_rigctld(shack);

    shack_run(shack, 4800 * MILLISECONDS);
    assert_true(on_air(shack));
    shack_run(shack, 200 * MILLISECONDS);
    assert_false(on_air(shack));
    assert_tx(shack, "timed_out");
    return owner;
}

TEST(a_time_out_blocks_until_the_owner_unkeys_or_leaves_or_somebody_stops)
{
    struct shack *shack = shack_create(ICOM "tx_timeout = 5");
    struct peer *owner = timed_out(shack);

    assert_asks(owner, "T 1\nt\n", REJECTED "0\n");
    assert_asks(peer_rigctld(shack, NULL), "T 0\nT 1\n", OK REJECTED);
    shack_call(shack, "set_ptt", "'on':false");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "blocked"), "timed out");
    assert_asks(owner, "T 0\n", OK);
    assert_tx(shack, "ready");

    peer_kill(timed_out(shack));
    assert_tx(shack, "ready");

    timed_out(shack);
    shack_call(shack, "stop", "");
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

TEST(a_time_out_with_no_owner_is_cleared_by_anybodys_unkey)
{
    struct shack *shack = shack_create(KENWOOD "tx_timeout = 5");

    assert_asks(keyed_by_rigctld(shack), "q\n", OK);
    shack_run(shack, 6 * SECONDS);
    assert_false(on_air(shack));
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "blocked"), "somebody");
    assert_asks(peer_rigctld(shack, NULL), "T 0\nT 1\n", OK OK);
    shack_destroy(shack);
}

TEST(the_frequency_on_the_air_must_be_in_a_band_with_its_edges)
{
    struct shack *shack = shack_create(KENWOOD "tx_bands = 14000k-14100k");
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "F 14100010\nT 1\nF 13999990\nT 1\n", OK REJECTED OK REJECTED);
    assert_asks(peer, "F 14100000\nZ 10\nT 1\nZ 0\n", OK OK REJECTED OK);
    assert_asks(peer, "I 7050000\nS 1 VFOB\nT 1\n", OK OK REJECTED);
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band"), "7.050 MHz");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    assert_asks(peer, "F 7050000\nI 14000000\nT 1\n", OK OK OK);
    assert_int_equal(radio_hz(shack), 14000000);
    shack_destroy(shack);
}

TEST(the_owner_cannot_tune_out_of_the_band_and_a_hand_that_does_unkeys)
{
    struct shack *shack = shack_create(ICOM "tx_bands = 144M-146M");
    struct peer *owner = keyed_by_rigctld(shack);

    assert_asks(owner, "F 146005000\n", REJECTED);
    assert_true(on_air(shack));
    shack_control(shack, NULL, "dial 147000000");
    shack_await(shack, 500 * MILLISECONDS, !on_air(shack));
    assert_contains(state_text(shack, "tx.reason"), "may not transmit on 147.000 MHz");
    shack_destroy(shack);
}

TEST(an_unreadable_radio_is_keyed_only_after_a_tuning_since_it_was_plugged_in)
{
    struct shack *shack = shack_create(STOCK);

    peer_refused(shack->own, "set_ptt", "'on':true", "unknown_freq");
    shack_call(shack, "set_freq", "'hz':14074000");
    shack_call(shack, "set_ptt", "'on':true");
    sim_wire_plug(shack_wire(shack, NULL), false);
    shack_run(shack, SECONDS);
    sim_wire_plug(shack_wire(shack, NULL), true);
    shack_run(shack, SECONDS);
    assert_false(on_air(shack));
    peer_refused(shack->own, "set_ptt", "'on':true", "unknown_freq");
    shack_destroy(shack);

    shack = shack_create(STOCK "tx_bands = any");
    keyed_by_rigctld(shack);
    shack_destroy(shack);
}

TEST(no_radio_is_keyed_after_its_last_tuning_failed)
{
    struct shack *shack = shack_create(ICOM);

    shack_control(shack, NULL, "ignore-writes on");
    int tuning = peer_start(shack->own, "set_freq", "'hz':145300000");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "unknown_freq"),
                    "did not take its last tuning");
    assert_string_equal(reason_for(shack->own, tuning), "radio_fault");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_control(shack, NULL, "ignore-writes off");
    shack_call(shack, "set_freq", "'hz':145300000");
    keyed_by_rigctld(shack);
    shack_destroy(shack);
}

TEST(a_radio_without_ptt_is_not_keyed_and_a_keyed_microphone_is_left_alone)
{
    struct shack *shack = shack_create(ICOM "ptt = none");

    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "unsupported"), "ptt = none");
    shack_destroy(shack);

    shack = shack_create(ICOM "tx_bands = 144M-146M");
    shack_control(shack, NULL, "mic on");
    shack_run(shack, SECONDS);
    assert_tx(shack, "transmitting");
    assert_asks(peer_rigctld(shack, NULL), "T 0\nt\n", OK "1\n");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "busy"), "the radio itself");
    peer_refused(shack->own, "set_freq", "'hz':147000000", "out_of_band");
    shack_control(shack, NULL, "mic off");
    shack_run(shack, SECONDS);
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

TEST(a_function_is_refused_while_keyed_and_waits_for_its_confirmation)
{
    struct shack *shack = shack_create("model = ft757gx\ncat = ftplus\ntx_bands = any");

    peer_refused(shack->own, "run_function", "'name':'resync'", "unconfirmed");
    shack_call(shack, "run_function", "'name':'resync','confirm':true");
    shack_call(shack, "set_ptt", "'on':true");
    peer_refused(shack->own, "run_function", "'name':'toggle_split'", "busy");
    shack_destroy(shack);
}

TEST(a_channel_for_listening_only_is_not_keyed)
{
    struct shack *shack = shack_create(ICOM);

    shack_call(shack, "store_memory", "'number':1,'hz':145800000,'duplex':'off'");
    shack_call(shack, "recall_memory", "'number':1");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "out_of_band"), "listening");
    shack_call(shack, "set_freq", "'hz':145300000");
    keyed_by_rigctld(shack);
    shack_destroy(shack);
}

TEST(tuning_the_aerial_is_a_transmission_like_any_other)
{
    struct shack *shack = shack_create(SPY);
    struct peer *owner = peer_json(shack);

    shack_call(shack, "set_freq", "'hz':9000000");
    peer_refused(owner, "run_function", "'name':'tune_aerial'", "out_of_band");
    shack_call(shack, "set_freq", "'hz':7030000");
    peer_call(owner, "run_function", "'name':'tune_aerial'");
    shack_run(shack, 2 * SECONDS);
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    assert_tx(shack, "ready");

    shack_control(shack, NULL, "tuner off");
    peer_start(owner, "run_function", "'name':'tune_aerial'");
    shack_await(shack, 5 * SECONDS, shack_radio(shack, NULL).key_down);
    assert_contains(peer_refused(owner, "set_ptt", "'on':true", "busy"), "tune_aerial");
    peer_kill(owner);
    shack_run(shack, A_MOMENT);
    assert_false(shack_radio(shack, NULL).key_down || on_air(shack));
    shack_destroy(shack);
}

TEST(a_signal_generator_is_not_keyed)
{
    struct shack *shack = shack_create("model = fe5680a");

    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "unsupported"), "no PTT");
    shack_destroy(shack);
}

TEST(an_owner_of_two_transmitters_is_watched_until_the_last_is_unkeyed)
{
    struct shack *shack =
        shack_create("[radio a]\nsimulate = yes\n" ICOM "[radio b]\nsimulate = yes\n" ICOM);

    shack_call(shack, "set_ptt", "'radio':'a','on':true");
    shack_call(shack, "set_ptt", "'radio':'b','on':true");
    shack_call(shack, "set_ptt", "'radio':'a','on':false");
    assert_true(shack->own->watched_closely);
    shack_call(shack, "set_ptt", "'radio':'b','on':false");
    assert_false(shack->own->watched_closely);
    shack_destroy(shack);
}

TEST(a_key_request_does_not_lie_in_wait_for_the_microphone_to_be_released)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_rigctld(shack, NULL);

    shack_control(shack, NULL, "mox on");
    shack_run(shack, SECONDS);
    /* This radio cannot be tuned while it transmits, so the tuning waits. */
    peer_send(peer, "F 7030000\nT 1\nq\n");
    shack_run(shack, 60 * SECONDS);
    shack_control(shack, NULL, "mox off");
    shack_run(shack, 2 * SECONDS);
    assert_false(on_air(shack));
    assert_string_equal(peer->received.data, OK REJECTED OK);
    assert_int_equal(radio_hz(shack), 7030000);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_owner_of_two_transmitters_is_watched_until_the_last_is_unkeyed),
        cmocka_unit_test(a_second_client_can_neither_key_nor_retune_and_is_told_the_owner),
        cmocka_unit_test(a_bystanders_unkey_succeeds_and_spares_the_owner_unless_configured),
        cmocka_unit_test(on_disconnect_decides_what_a_goodbye_and_a_loss_do),
        cmocka_unit_test(taking_over_a_radio_that_was_left_keyed_does_not_restart_its_time),
        cmocka_unit_test(a_time_out_blocks_until_the_owner_unkeys_or_leaves_or_somebody_stops),
        cmocka_unit_test(a_time_out_with_no_owner_is_cleared_by_anybodys_unkey),
        cmocka_unit_test(the_frequency_on_the_air_must_be_in_a_band_with_its_edges),
        cmocka_unit_test(the_owner_cannot_tune_out_of_the_band_and_a_hand_that_does_unkeys),
        cmocka_unit_test(an_unreadable_radio_is_keyed_only_after_a_tuning_since_it_was_plugged_in),
        cmocka_unit_test(no_radio_is_keyed_after_its_last_tuning_failed),
        cmocka_unit_test(a_radio_without_ptt_is_not_keyed_and_a_keyed_microphone_is_left_alone),
        cmocka_unit_test(a_function_is_refused_while_keyed_and_waits_for_its_confirmation),
        cmocka_unit_test(a_channel_for_listening_only_is_not_keyed),
        cmocka_unit_test(tuning_the_aerial_is_a_transmission_like_any_other),
        cmocka_unit_test(a_signal_generator_is_not_keyed),
        cmocka_unit_test(a_key_request_does_not_lie_in_wait_for_the_microphone_to_be_released),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
