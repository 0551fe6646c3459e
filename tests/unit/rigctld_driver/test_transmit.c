/* A radio behind rigctld and the transmit guard. */
#include "daemon/io/sim_wire.h"
#include "tests/unit/station/fixture.h"

#define RELAY "model = rigctld\n"
#define A_POLL (400 * MILLISECONDS)

static const char *refused_key(struct shack *shack, const char *reason)
{
    const char *message = peer_refused(peer_json(shack), "set_ptt", "'on':true", reason);

    shack_run(shack, A_POLL);
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    return message;
}

TEST(the_default_bands_are_those_that_the_radio_has)
{
    struct shack *shack = shack_create(RELAY);

    shack_call(shack, "set_freq", "'hz':10120000");
    refused_key(shack, "out_of_band");
    shack_destroy(shack);

    shack = shack_create(RELAY "tx_bands = 30m\n");
    shack_call(shack, "set_freq", "'hz':10120000");
    keyed_by_rigctld(shack);
    shack_destroy(shack);
}

TEST(what_a_hand_did_since_the_last_poll_is_judged_before_keying)
{
    static const struct {
        const char *controls[2], *reason;
    } cases[] = {
        { { "mode USB", "dial 15000000" }, "out_of_band" },
        { { "mode USB", "split on" }, "unknown_freq" },
        { { "mode FM", "shift 600000" }, "out_of_band" },
        { { "dial 14349000", "xit 5000" }, "out_of_band" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct shack *shack = shack_create(RELAY "poll_interval = 60000\n");

        shack_control(shack, NULL, cases[i].controls[0]);
        shack_control(shack, NULL, cases[i].controls[1]);
        refused_key(shack, cases[i].reason);
        shack_destroy(shack);
    }
}

TEST(a_shift_within_the_band_is_allowed_and_its_own_split_can_be_switched_off)
{
    struct shack *shack = shack_create(RELAY);

    shack_control(shack, NULL, "mode FM");
    shack_control(shack, NULL, "shift -100000");
    shack_control(shack, NULL, "split on");
    shack_run(shack, A_POLL);
    assert_contains(refused_key(shack, "unknown_freq"), "its own split");
    shack_call(shack, "run_function", "'name':'split_off'");
    keyed_by_rigctld(shack);
    shack_control(shack, NULL, "split on");
    shack_await(shack, A_POLL, !on_air(shack));
    shack_destroy(shack);
}

TEST(shackds_split_changes_frequency_and_mode_around_the_key)
{
    struct shack *shack = shack_create(RELAY);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "S 1 VFOB\nI 14030000\nX CW 0\nT 1\n", OK OK OK OK);
    shack_run(shack, SECONDS);
    assert_int_equal(radio_hz(shack), 14030000);
    assert_asks(peer, "x\n", "CW\n500\n");
    peer_refused(peer_json(shack), "set_mode", "'mode':'AM','vfo':'B'", "busy");
    assert_asks(peer, "T 0\n", OK);
    shack_run(shack, SECONDS);
    assert_int_equal(radio_hz(shack), 14200000);
    assert_asks(peer, "m\n", "USB\n2400\n");
    shack_destroy(shack);
}

TEST(a_lost_connection_raises_the_alarm_until_the_next_one_has_unkeyed)
{
    struct shack *shack = shack_create(RELAY "sim_vfo = yes\n");

    keyed_by_rigctld(shack);
    sim_wire_plug(shack_wire(shack, NULL), false);
    shack_run(shack, 5 * SECONDS);
    assert_true(on_air(shack));
    assert_true(state_bool(shack, "tx.alarm"));
    sim_wire_plug(shack_wire(shack, NULL), true);
    shack_await(shack, A_POLL, !on_air(shack));
    shack_run(shack, SECONDS);
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

TEST(an_unkey_that_succeeds_and_does_nothing_raises_the_alarm)
{
    struct shack *shack = shack_create(RELAY);

    shack_control(shack, NULL, "stuck on");
    peer_kill(keyed_by_rigctld(shack));
    shack_run(shack, 2 * SECONDS);
    assert_true(state_bool(shack, "tx.alarm"));
    shack_control(shack, NULL, "stuck off");
    shack_run(shack, 2 * SECONDS);
    assert_tx(shack, "ready");
    shack_destroy(shack);
}

TEST(a_stall_or_a_stop_at_any_moment_of_keying_ends_in_receive)
{
    for (int i = 0; i < 40; i++) {
        struct shack *shack = shack_create(RELAY);
        struct peer *peer = peer_json(shack);

        peer_start(peer, "set_ptt", "'on':true");
        shack_run(shack, i / 2 * 2 * MILLISECONDS);
        if (i % 2) {
            shack_control(shack, NULL, "stall on");
            shack_run(shack, 12 * SECONDS);
            shack_control(shack, NULL, "stall off");
            shack_run(shack, 3 * SECONDS);
        } else {
            peer_call(peer, "stop", "");
        }
        assert_false(on_air(shack));
        assert_tx(shack, "ready");
        shack_destroy(shack);
    }
}

TEST(a_radio_that_unkeys_itself_ends_the_transmission)
{
    struct shack *shack = shack_create(RELAY);

    keyed_by_rigctld(shack);
    shack_control(shack, NULL, "ptt off");
    shack_run(shack, A_POLL);
    assert_tx(shack, "ready");
    assert_false(state_bool(shack, "ptt"));
    shack_destroy(shack);
}

TEST(it_can_be_keyed_by_a_line_or_left_to_others)
{
    struct shack *shack = shack_create(RELAY "ptt = rts\n");

    keyed_by_rigctld(shack);
    shack_destroy(shack);

    shack = shack_create(RELAY "ptt = none\n");
    shack_control(shack, NULL, "ptt on");
    shack_run(shack, A_POLL);
    assert_true(state_bool(shack, "ptt"));
    shack_call(shack, "stop", "");
    assert_true(on_air(shack));
    shack_abandon(shack);
}

TEST(its_own_split_is_the_owners_business_where_any_frequency_is_allowed)
{
    struct shack *shack = shack_create(RELAY "tx_bands = any\n");

    shack_control(shack, NULL, "split on");
    shack_run(shack, A_POLL);
    keyed_by_rigctld(shack);
    shack_run(shack, A_POLL);
    assert_true(on_air(shack));
    shack_destroy(shack);
}

TEST(a_split_of_modes_alone_changes_the_mode_and_back)
{
    struct shack *shack = shack_create(RELAY);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "S 1 VFOB\nI 14200000\nX CW 0\nT 1\n", OK OK OK OK);
    shack_run(shack, SECONDS);
    assert_asks(peer, "x\nT 0\n", "CW\n500\n" OK);
    shack_run(shack, SECONDS);
    assert_asks(peer, "m\n", "USB\n2400\n");
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_own_split_is_the_owners_business_where_any_frequency_is_allowed),
        cmocka_unit_test(a_split_of_modes_alone_changes_the_mode_and_back),
        cmocka_unit_test(the_default_bands_are_those_that_the_radio_has),
        cmocka_unit_test(what_a_hand_did_since_the_last_poll_is_judged_before_keying),
        cmocka_unit_test(a_shift_within_the_band_is_allowed_and_its_own_split_can_be_switched_off),
        cmocka_unit_test(shackds_split_changes_frequency_and_mode_around_the_key),
        cmocka_unit_test(a_lost_connection_raises_the_alarm_until_the_next_one_has_unkeyed),
        cmocka_unit_test(an_unkey_that_succeeds_and_does_nothing_raises_the_alarm),
        cmocka_unit_test(a_stall_or_a_stop_at_any_moment_of_keying_ends_in_receive),
        cmocka_unit_test(a_radio_that_unkeys_itself_ends_the_transmission),
        cmocka_unit_test(it_can_be_keyed_by_a_line_or_left_to_others),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
