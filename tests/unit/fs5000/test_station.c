/* The FS5000 as clients see it. */
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define SPY "model = fs5000\n"
#define CW_20M (14030 * KHZ)

static struct shack *tuned_shack(const char *keys)
{
    struct shack *shack = shack_create(keys);

    shack_call(shack, "set_freq", "'hz':14030000");
    return shack;
}

static const char *state_text(struct shack *shack, const char *path)
{
    return json_text_at(shack_state(shack, NULL), path);
}

static void expect_receive(struct shack *shack)
{
    shack_run(shack, MILLISECONDS);
    assert_false(shack_radio(shack, NULL).transmitting);

    unsigned keyings = shack_radio(shack, NULL).keyings;
    shack_run(shack, 5 * SECONDS);
    assert_int_equal(shack_radio(shack, NULL).keyings, keyings);
    assert_int_equal(shack_radio(shack, NULL).freq, CW_20M);
    assert_string_equal(shack_radio(shack, NULL).last_violation, "");
    assert_string_equal(state_text(shack, "phase"), "receive");
    assert_string_equal(state_text(shack, "tx.state"), "ready");
}

TEST(tuning_switches_the_receiver_on_and_rounds_to_the_step)
{
    struct shack *shack = shack_create(SPY);

    assert_string_equal(state_text(shack, "phase"), "off");
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    assert_int_equal(json_number_at(shack_call(shack, "set_freq", "'hz':14029600"), "hz"),
                     14030000);
    expect_receive(shack);
    assert_false(json_bool_at(
        shack_call(shack, "run_function", "'name':'receiver','args':{'on':false}"), "receiver"));
    shack_run(shack, MILLISECONDS);
    assert_int_equal(shack_radio(shack, NULL).freq, 0);
    shack_call(shack, "run_function", "'name':'receiver','args':{'on':true}");
    expect_receive(shack);
    shack_destroy(shack);
}

TEST(a_reset_after_a_restart_loads_the_stored_frequency)
{
    struct shack *shack = tuned_shack(SPY);

    shack_call(shack, "set_freq", "'hz':7030000");
    shack_restart(shack, true);
    shack_call(shack, "run_function", "'name':'reset'");
    assert_int_equal(shack_radio(shack, NULL).freq, 7030 * KHZ);
    shack_destroy(shack);
}

TEST(the_passband_chooses_the_filter)
{
    struct shack *shack = tuned_shack(SPY);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_string_equal(peer_ask(peer, "M CW 300\nm\n", 3), "RPRT 0\nCW\n500\n");
    assert_string_equal(state_text(shack, "filter"), "narrow");
    assert_string_equal(peer_ask(peer, "M CW 2400\nm\n", 3), "RPRT 0\nCW\n3000\n");
    assert_string_equal(state_text(shack, "filter"), "wide");
    shack_destroy(shack);
}

TEST(reads_go_on_during_both_change_overs_and_show_only_the_frequency_on_the_air)
{
    struct shack *shack = tuned_shack(SPY);
    struct peer *owner = peer_json(shack);
    struct peer *reader = peer_rigctld(shack, NULL);

    for (int on = 1; on >= 0; on--) {
        int id = peer_start(owner, "set_ptt", on ? "'on':true" : "'on':false");

        shack_run(shack, 500 * MILLISECONDS);
        nanos asked = shack_now(shack);
        assert_string_equal(peer_ask(reader, "f\n", 1), "14030000\n");
        assert_string_equal(state_text(shack, "tx.state"), "changing_over");
        assert_string_equal(state_text(shack, "phase"), on ? "to_transmit" : "to_receive");
        assert_int_equal(shack_now(shack), asked);
        assert_false(peer_has_reply(owner, id));
        assert_int_equal(json_bool_at(peer_reply(owner, id), "result.ptt"), on);
        assert_int_equal(shack_radio(shack, NULL).freq, CW_20M);
        assert_false(shack_radio(shack, NULL).key_down);
    }
    shack_destroy(shack);
}

/* Each half millisecond while digits are loaded, and more coarsely in the long waits. */
static nanos next_moment(nanos moment)
{
    return moment + (moment < 30 * MILLISECONDS ? MILLISECONDS / 2 : 97 * MILLISECONDS);
}

static void interrupt_at_every_moment(const char *method, const char *params, nanos length)
{
    struct shack *shack = tuned_shack(SPY);

    shack_call(shack, "set_split", "'on':true,'tx_hz':7025000");
    for (nanos moment = 0; moment < length; moment = next_moment(moment)) {
        for (int lost = 0; lost <= 1; lost++) {
            struct peer *owner = peer_json(shack);

            peer_start(owner, method, params);
            shack_run(shack, moment);
            if (!lost)
                peer_start(owner, "set_ptt", "'on':false");
            else
                peer_kill(owner);
            expect_receive(shack);
            if (!lost)
                peer_kill(owner);
        }
    }
    shack_destroy(shack);
}

TEST(an_unkey_or_a_lost_client_at_any_moment_of_the_change_over_ends_in_receive)
{
    interrupt_at_every_moment("set_ptt", "'on':true", 3200 * MILLISECONDS);
}

TEST(an_unkey_or_a_lost_client_at_any_moment_of_aerial_tuning_ends_in_receive)
{
    interrupt_at_every_moment("run_function", "'name':'tune_aerial'", 6500 * MILLISECONDS);
}

TEST(keying_again_waits_for_the_change_over_to_receive)
{
    struct shack *shack = tuned_shack(SPY);

    for (nanos moment = 0; moment < 1100 * MILLISECONDS; moment += 101 * MILLISECONDS) {
        struct peer *owner = peer_json(shack);

        peer_call(owner, "set_ptt", "'on':true");
        peer_start(owner, "set_ptt", "'on':false");
        shack_run(shack, moment);
        peer_call(owner, "set_ptt", "'on':true");
        assert_int_equal(shack_radio(shack, NULL).freq, CW_20M);
        peer_kill(owner);
        expect_receive(shack);
    }
    shack_destroy(shack);
}

TEST(split_costs_one_load_each_way)
{
    struct shack *shack = tuned_shack(SPY);

    shack_call(shack, "set_split", "'on':true,'tx_hz':14050000");
    unsigned before = shack_radio(shack, NULL).tunings;
    shack_call(shack, "set_ptt", "'on':true");
    assert_int_equal(shack_radio(shack, NULL).freq, 14050 * KHZ);
    shack_call(shack, "set_ptt", "'on':false");
    expect_receive(shack);
    assert_int_equal(shack_radio(shack, NULL).tunings, before + 2);
    shack_destroy(shack);
}

TEST(the_key_is_dead_while_receiving_changing_over_or_unlocked)
{
    struct shack *shack = tuned_shack(SPY);
    struct peer *owner = peer_json(shack);

    assert_non_null(json_at(peer_reply(owner, peer_start(owner, "set_key", "'on':true")), "error"));
    int keying = peer_start(owner, "set_ptt", "'on':true");
    peer_start(owner, "set_key", "'on':true");
    shack_run(shack, 2900 * MILLISECONDS);
    assert_false(shack_radio(shack, NULL).key_down);
    peer_reply(owner, keying);
    peer_call(owner, "set_key", "'on':true");
    shack_await(shack, MILLISECONDS, shack_radio(shack, NULL).key_down);

    shack_control(shack, NULL, "lock off");
    shack_run(shack, 20 * MILLISECONDS);
    expect_receive(shack);
    assert_false(json_bool_at(shack_state(shack, NULL), "locked"));
    assert_contains(peer_refused(owner, "set_ptt", "'on':true", "blocked"), "unlocked");
    expect_receive(shack);
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    shack_destroy(shack);
}

TEST(aerial_tuning_gives_a_carrier_and_says_when_it_finds_no_match)
{
    struct shack *shack = tuned_shack(SPY);
    struct peer *owner = peer_json(shack);
    int id = peer_start(owner, "run_function", "'name':'tune_aerial'");

    shack_await(shack, 4 * SECONDS, shack_radio(shack, NULL).key_down);
    assert_non_null(json_at(peer_reply(owner, id), "result"));
    expect_receive(shack);
    shack_control(shack, NULL, "tuner off");
    assert_contains(peer_refused(owner, "run_function", "'name':'tune_aerial'", "timeout"),
                    "tuned");
    expect_receive(shack);
    shack_destroy(shack);
}

TEST(with_any_band_allowed_the_transmitter_keeps_to_its_range)
{
    struct shack *shack = shack_create(SPY "tx_bands = any");
    struct peer *owner = peer_json(shack);

    peer_call(owner, "set_ptt", "'on':true");
    assert_int_equal(shack_radio(shack, NULL).freq, CW_20M);
    peer_call(owner, "set_ptt", "'on':false");
    expect_receive(shack);
    peer_call(owner, "set_freq", "'hz':1850000");
    assert_contains(peer_refused(owner, "set_ptt", "'on':true", "out_of_range"), "2.000 to 30.000");
    assert_int_equal(shack_radio(shack, NULL).keyings, 1);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tuning_switches_the_receiver_on_and_rounds_to_the_step),
        cmocka_unit_test(a_reset_after_a_restart_loads_the_stored_frequency),
        cmocka_unit_test(the_passband_chooses_the_filter),
        cmocka_unit_test(
            reads_go_on_during_both_change_overs_and_show_only_the_frequency_on_the_air),
        cmocka_unit_test(
            an_unkey_or_a_lost_client_at_any_moment_of_the_change_over_ends_in_receive),
        cmocka_unit_test(an_unkey_or_a_lost_client_at_any_moment_of_aerial_tuning_ends_in_receive),
        cmocka_unit_test(keying_again_waits_for_the_change_over_to_receive),
        cmocka_unit_test(split_costs_one_load_each_way),
        cmocka_unit_test(the_key_is_dead_while_receiving_changing_over_or_unlocked),
        cmocka_unit_test(aerial_tuning_gives_a_carrier_and_says_when_it_finds_no_match),
        cmocka_unit_test(with_any_band_allowed_the_transmitter_keeps_to_its_range),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
