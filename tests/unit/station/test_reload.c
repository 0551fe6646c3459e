/* What clients and saves hold of a radio, when a reload or the exit takes it away. */
#include <string.h>

#include "tests/unit/station/fixture.h"

/* Ends a radio's own clients along with it, as the ports do. */
struct door {
    struct observer observer;
    struct shack *shack;
    bool reloaded;
};

static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    const struct door *door = CONTAINER_OF(observer, struct door, observer);

    for (struct peer *peer = door->shack->peers; peer; peer = peer->next) {
        if (peer->session && peer->session->radio == radio)
            peer_kill(peer);
    }
}

static void on_reloaded(struct observer *observer)
{
    CONTAINER_OF(observer, struct door, observer)->reloaded = true;
}

static void reload(struct shack *shack, const char *radio)
{
    struct door door = { { .retired = on_retired, .reloaded = on_reloaded }, shack, false };

    config_destroy(shack->config);
    shack->config = simulated_config(radio);
    shack->wire_count = 0;
    station_observe(shack->station, &door.observer);
    station_reload(shack->station, shack->config);
    shack_await(shack, 60 * SECONDS, door.reloaded);
    station_unobserve(shack->station, &door.observer);
}

TEST(a_client_may_go_with_its_radio_whatever_it_was_doing)
{
    static const char *const deeds[] = {
        "T 1\n", "T 1\nF 7040000\n", "b CQ CQ CQ\n\\wait_morse\n", "V VFOB\nT 1\n",
        "TX;",   "KY CQ CQ CQ;"
    };
    /* Changing over, on the air, and timed out. */
    static const nanos moments[] = { 0, SECONDS, 3 * SECONDS };

    for (size_t i = 0; i < COUNT_OF(deeds) * COUNT_OF(moments); i++) {
        const char *deed = deeds[i % COUNT_OF(deeds)];
        struct shack *shack = shack_create(KENWOOD "key_line = dtr\ntx_timeout = 2\n");

        shack_call(shack, "set_freq", "'hz':7030000");
        peer_send(strchr(deed, ';') ? peer_kenwood(shack) : peer_rigctld(shack, NULL), deed);
        shack_run(shack, moments[i / COUNT_OF(deeds)]);
        reload(shack, KENWOOD);
        shack_run(shack, SECONDS);
        assert_tx(shack, "ready");
        shack_destroy(shack);
    }
}

/* The loop may turn once more, and a save would outlive what it reports to. */
TEST(no_save_begins_once_the_station_has_stopped)
{
    struct shack *shack = shack_create(KENWOOD);

    station_shut_down(shack->station);
    shack_await(shack, 60 * SECONDS, shack->stopped);
    unsigned saves = shack->disk->saves;

    shack_control(shack, NULL, "dial 7040000");
    shack_run(shack, 5 * SECONDS);
    assert_int_equal(shack->disk->saves, saves);
    shack_destroy(shack);
}

#define SECTION(name, keys) "[radio " name "]\nsimulate = yes\n" keys

static const struct radio_config *running_config(struct shack *shack, const char *name)
{
    struct outcome ignored;
    const struct radio *radio = station_find(shack->station, name, &ignored);

    return radio ? radio_config(radio) : NULL;
}

static void reload_text(struct shack *shack, const char *text)
{
    struct text error = { 0 };
    struct config *config = config_parse("test.conf", text, strlen(text), &error);

    assert_non_null(config);
    station_reload(shack->station, config);
    config_destroy(config);
}

TEST(a_radio_that_cannot_be_unkeyed_stays_until_it_is_and_holds_up_no_other)
{
    static const char *const files[] = {
        SECTION("vhf", ICOM "tx_timeout = 7\n"),
        SECTION("vhf", ICOM "tx_timeout = 7\n") SECTION("hf", KENWOOD "tx_timeout = 9\n"),
    };

    for (size_t i = 0; i < 2 * COUNT_OF(files); i++) {
        struct shack *shack = shack_create(SECTION("hf", KENWOOD) SECTION("vhf", ICOM));
        bool replaced = i % 2 == 1;
        bool in_alarm_before = i / 2 == 1;

        shack_call(shack, "set_ptt", "'radio':'hf','on':true");
        shack_control(shack, "hf", "cable off");
        if (in_alarm_before)
            peer_refused(shack->own, "stop", "'radio':'hf'", "blocked");
        for (int again = 0; again < 2; again++) {
            reload_text(shack, files[replaced]);
            shack_run(shack, 20 * SECONDS);
            assert_int_equal(running_config(shack, "vhf")->tx_timeout, 7 * SECONDS);
            shack_call(shack, "set_freq", "'radio':'vhf','hz':145300000");
            assert_true(state_bool(shack, "tx.alarm") && on_air(shack));
        }
        shack_control(shack, "hf", "cable on");
        shack_await(shack, 2 * SECONDS, !on_air(shack));
        shack_run(shack, 2 * SECONDS);
        if (replaced)
            assert_int_equal(running_config(shack, "hf")->tx_timeout, 9 * SECONDS);
        else
            assert_null(running_config(shack, "hf"));
        shack_abandon(shack);
    }
}

#define RUBIDIUM "model = fe5680a\n"

static struct shack *rubidium_cut_off_in(const char *method, const char *params)
{
    struct shack *shack = shack_create(SECTION("rb", RUBIDIUM) SECTION("vhf", ICOM));

    shack_call(shack, method, params);
    shack_run(shack, SECONDS);
    shack_control(shack, "rb", "cable off");
    return shack;
}

#define LONG_TONE "'radio':'rb','script':'1000\\n1\\n8X'"

TEST(a_removed_rubidium_stays_until_it_is_silent)
{
    for (int i = 0; i < 4; i++) {
        struct shack *shack = i % 2 ? rubidium_cut_off_in("start_pattern", LONG_TONE)
                                    : rubidium_cut_off_in("set_key", "'radio':'rb','on':true");

        shack_run(shack, i / 2 * 10 * SECONDS); /* whether its loss has been noticed */
        reload_text(shack, SECTION("vhf", ICOM "tx_timeout = 7\n"));
        shack_run(shack, 20 * SECONDS);
        assert_int_equal(running_config(shack, "vhf")->tx_timeout, 7 * SECONDS);
        assert_non_null(running_config(shack, "rb"));
        assert_int_not_equal(shack_radio(shack, NULL).freq, 0);
        shack_control(shack, NULL, "cable on");
        shack_await(shack, 2 * SECONDS, shack_radio(shack, NULL).freq == 0);
        shack_await(shack, 2 * SECONDS, !running_config(shack, "rb"));
        assert_contains(memory_disk_read(shack->disk, "rb.pattern.json"), "\"running\":false");
        shack_abandon(shack);
    }
}

/* The new settings may be what mends the link. */
TEST(a_changed_rubidium_is_silenced_under_its_new_settings)
{
    struct shack *shack = rubidium_cut_off_in("start_pattern", LONG_TONE);

    reload_text(shack, SECTION("rb", RUBIDIUM "ok_wait = 30\n") SECTION("vhf", ICOM));
    shack_run(shack, 10 * SECONDS);
    assert_true(json_number_at(shack_state(shack, "rb"), "output_hz") == 0);
    shack_abandon(shack);
}

TEST(morse_that_a_reload_cuts_short_says_so)
{
    struct shack *shack = shack_create(RUBIDIUM);

    shack_call(shack, "send_morse", "'text':'00000'");
    int id = peer_start(shack->own, "wait_morse", "");

    shack_run(shack, SECONDS);
    reload(shack, RUBIDIUM "ok_wait = 30\n");
    assert_contains(json_text_at(peer_reply(shack->own, id), "error.message"), "configuration");
    shack_abandon(shack);
}

TEST(the_exit_repeats_an_unkey_that_is_not_confirmed)
{
    struct shack *shack = shack_create(KENWOOD);

    shack_call(shack, "set_ptt", "'on':true");
    sim_wire_plug(shack_wire(shack, NULL), false);
    station_shut_down(shack->station);
    shack_run(shack, 3 * SECONDS);
    assert_false(shack->stopped);
    sim_wire_plug(shack_wire(shack, NULL), true);
    shack_await(shack, 2 * SECONDS, shack->stopped);
    assert_false(on_air(shack));
    shack_abandon(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_save_begins_once_the_station_has_stopped),
        cmocka_unit_test(a_client_may_go_with_its_radio_whatever_it_was_doing),
        cmocka_unit_test(a_radio_that_cannot_be_unkeyed_stays_until_it_is_and_holds_up_no_other),
        cmocka_unit_test(a_removed_rubidium_stays_until_it_is_silent),
        cmocka_unit_test(a_changed_rubidium_is_silenced_under_its_new_settings),
        cmocka_unit_test(morse_that_a_reload_cuts_short_says_so),
        cmocka_unit_test(the_exit_repeats_an_unkey_that_is_not_confirmed),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
