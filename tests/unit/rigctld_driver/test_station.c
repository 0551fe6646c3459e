/* A radio behind rigctld: its settings, what is learned of it, tuning and modes. */
#include "tests/unit/station/fixture.h"

#define RELAY "model = rigctld\n"
#define A_POLL (400 * MILLISECONDS)

static struct config *parse(const char *text, struct text *error)
{
    return config_parse("test", text, strlen(text), error);
}

static void assert_mistake(const char *text, const char *expected)
{
    struct text error = { 0 };

    assert_null(parse(text, &error));
    assert_contains(text_string(&error), expected);
    text_free(&error);
}

TEST(the_configuration_keys_by_cat_and_catches_the_usual_slips)
{
    struct text error = { 0 };
    struct config *config = parse("[radio a]\n" RELAY "host = shack.example\n", &error);

    assert_int_equal(config->radios[0].caps.ptt, PTT_CAT);
    config_destroy(config);
    assert_mistake("[radio a]\n" RELAY, "its own server on port 4532");
    assert_mistake("[radio a]\n" RELAY "host = pi:4532\n", "test:3: host takes only");
    assert_mistake("[radio a]\n" RELAY "port = 1\ndevice = /dev/ttyUSB0\n", "remove device");
}

TEST(it_tunes_with_and_without_vfo_mode_and_starting_moves_nothing)
{
    static const char *const radios[] = { RELAY, RELAY "sim_vfo = yes\n" };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_create(radios[i]);

        assert_int_equal(state_number(shack, "hz"), 14200000);
        assert_false(state_bool(shack, "assumed"));
        assert_int_equal(shack_radio(shack, NULL).tunings, 0);
        assert_int_equal(json_number_at(shack_call(shack, "set_freq", "'hz':7074006"), "hz"),
                         7074010);
        assert_int_equal(radio_hz(shack), 7074010);
        keyed_by_rigctld(shack);
        shack_destroy(shack);
    }
}

TEST(clients_hear_what_the_radio_can_do_once_it_is_found)
{
    struct shack *shack = shack_create(RELAY "sim_reply_delay = 1500\nreply_timeout = 4000\n");
    struct peer *peer = peer_json(shack);

    peer_call(peer, "subscribe", "");
    assert_false(state_bool(shack, "online"));
    assert_contains(peer_ask(peer_rigctld(shack, NULL), "\\dump_state\n", 4), "\n1000.000000 ");
    shack_await(shack, 30 * SECONDS, strstr(text_string(&peer->received), "\"reloaded\""));
    assert_contains(peer_ask(peer_rigctld(shack, NULL), "\\dump_state\n", 4),
                    "30000.000000 60000000.000000 0xcaf");
    assert_contains(peer_refused(peer, "set_freq", "'hz':145000000", "out_of_range"), "60.000 MHz");
    peer_refused(peer, "set_mode", "'mode':'WFM'", "unsupported");
    shack_abandon(shack);
}

TEST(a_reload_does_not_take_learning_for_a_change)
{
    struct shack *shack = shack_create(RELAY);
    const struct radio_config *running = radio_config(station_radios(shack->station)[0]);

    assert_int_equal(running->caps.tunes.high, 60 * MHZ);
    assert_true(radio_config_equal(running, &shack->config->radios[0]));
    shack_destroy(shack);
}

TEST(the_other_vfo_and_the_memories_outlast_a_restart)
{
    struct shack *shack = shack_create(RELAY);

    assert_int_equal(state_number(shack, "vfos.B.hz"), 14200000);
    shack_call(shack, "set_freq", "'hz':50313000");
    shack_call(shack, "set_mode", "'mode':'PKTUSB'");
    shack_call(shack, "store_memory", "'number':7");
    shack_call(shack, "copy_vfo", "");
    shack_restart(shack, true);
    assert_int_equal(state_number(shack, "hz"), 14200000);
    assert_int_equal(state_number(shack, "vfos.B.hz"), 50313000);
    assert_string_equal(state_text(shack, "vfos.B.mode"), "PKTUSB");
    shack_call(shack, "recall_memory", "'number':7");
    assert_int_equal(radio_hz(shack), 50313000);
    assert_string_equal(state_text(shack, "mode"), "PKTUSB");
    shack_destroy(shack);
}

TEST(the_knob_and_the_mode_switch_are_followed)
{
    struct shack *shack = shack_create(RELAY);

    shack_control(shack, NULL, "dial 21030000");
    shack_control(shack, NULL, "mode CW");
    shack_run(shack, A_POLL);
    assert_asks(peer_rigctld(shack, NULL), "f\nm\n", "21030000\nCW\n500\n");
    assert_false(state_bool(shack, "mode_assumed"));

    shack_control(shack, NULL, "mode D-STAR");
    shack_run(shack, A_POLL);
    shack_call(shack, "set_freq", "'hz':29100000");
    shack_run(shack, A_POLL);
    assert_true(state_bool(shack, "mode_assumed"));
    shack_destroy(shack);
}

TEST(a_mode_reaches_the_radio_and_each_vfo_keeps_its_own)
{
    struct shack *shack = shack_create(RELAY);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "M CW -1\n", OK);
    shack_run(shack, A_POLL);
    assert_asks(peer, "m\n", "CW\n500\n");
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    assert_asks(peer, "M CW 250\nV VFOB\n", OK OK);
    shack_run(shack, SECONDS);
    assert_asks(peer, "m\nV VFOA\n", "USB\n2400\n" OK);
    shack_run(shack, SECONDS);
    assert_asks(peer, "m\n", "CW\n250\n");
    peer_refused(peer_json(shack), "set_mode", "'mode':'AM','passband':90000", "radio_fault");
    assert_asks(peer, "m\n", "CW\n250\n");
    shack_destroy(shack);
}

TEST(constant_tuning_does_not_starve_the_poll)
{
    struct shack *shack = shack_create(RELAY);

    shack_control(shack, NULL, "mode AM");
    for (int i = 0; i < 60; i++)
        shack_call(shack, "set_freq", i % 2 ? "'hz':7030000" : "'hz':7040000");
    assert_string_equal(state_text(shack, "mode"), "AM");
    shack_destroy(shack);
}

TEST(late_replies_leave_it_in_step)
{
    for (nanos stall = 1900 * MILLISECONDS; stall < 9 * SECONDS; stall += 1100 * MILLISECONDS) {
        struct shack *shack = shack_create(RELAY);
        struct peer *peer = peer_json(shack);

        shack_control(shack, NULL, "stall on");
        int id = peer_start(peer, "set_freq", "'hz':7030000");
        shack_run(shack, stall);
        assert_int_equal(peer_has_reply(peer, id), stall > 2 * SECONDS);
        shack_control(shack, NULL, "stall off");
        shack_run(shack, 2 * SECONDS);
        assert_int_equal(state_number(shack, "hz"), radio_hz(shack));
        assert_int_equal(json_number_at(shack_call(shack, "set_freq", "'hz':3573000"), "hz"),
                         3573000);
        shack_destroy(shack);
    }
}

TEST(a_radio_that_is_off_behind_a_live_server_is_offline)
{
    struct shack *shack = shack_create(RELAY);

    shack_control(shack, NULL, "power off");
    shack_run(shack, SECONDS);
    assert_contains(peer_refused(peer_json(shack), "set_freq", "'hz':7030000", "offline"),
                    "the radio timed out");
    shack_control(shack, NULL, "power on");
    shack_run(shack, SECONDS);
    assert_true(state_bool(shack, "online"));
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_configuration_keys_by_cat_and_catches_the_usual_slips),
        cmocka_unit_test(it_tunes_with_and_without_vfo_mode_and_starting_moves_nothing),
        cmocka_unit_test(clients_hear_what_the_radio_can_do_once_it_is_found),
        cmocka_unit_test(a_reload_does_not_take_learning_for_a_change),
        cmocka_unit_test(the_other_vfo_and_the_memories_outlast_a_restart),
        cmocka_unit_test(the_knob_and_the_mode_switch_are_followed),
        cmocka_unit_test(a_mode_reaches_the_radio_and_each_vfo_keeps_its_own),
        cmocka_unit_test(constant_tuning_does_not_starve_the_poll),
        cmocka_unit_test(late_replies_leave_it_in_step),
        cmocka_unit_test(a_radio_that_is_off_behind_a_live_server_is_offline),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
