/* Patterns in the station, on a simulated rubidium. */
#include "tests/unit/pattern/fixture.h"

#define DAY (86400 * SECONDS)
#define MARKER "test.pattern.json"
#define TWO_TONES "'hz':10140000,'script':'1\\n2\\n89'"
#define LONG_TONE "'hz':10140000,'script':'1000\\n2\\n9X'"
#define CONFIGURED \
    RUBIDIUM "beacon = qrss\nbeacon_text = T\nbeacon_element = 100\nbeacon_freq = 10.14M\n"

TEST(the_last_edge_of_30_days_is_exactly_on_time_whatever_the_wall_clock_does)
{
    const nanos element = INT64_C(1234567890123);
    struct shack *shack = shack_create(SELDOM_POLLED);
    int64_t edge = 0;

    peer_start(peer_json(shack), "start_pattern",
               "'hz':10140000,'script':'1234.567890123\\n1\\n8X9'");
    nanos first = await_word(shack, SECONDS);

    while (edge * element < 30 * DAY) {
        if (edge % 100 == 50)
            shack->clock.utc_offset += edge % 200 == 50 ? 7777 * SECONDS : -3600 * SECONDS;
        assert_int_equal(await_word(shack, 2 * element), first + ++edge * element);
    }
    assert_int_equal(json_number_at(shack_call(shack, "get_pattern", ""), "pass"), edge / 3 + 1);
    shack_destroy(shack);
}

TEST(a_late_edge_does_not_shift_the_next)
{
    struct shack *shack = shack_create(SELDOM_POLLED);

    peer_start(peer_json(shack), "start_pattern", "'hz':10140000,'script':'1\\n1\\n89ABCD'");
    nanos first = await_word(shack, SECONDS);

    shack_run(shack, 100 * MILLISECONDS);
    shack->clock.virtual_now += 2500 * MILLISECONDS; /* the loop stalls */
    await_word(shack, SECONDS);
    assert_output(shack, NOMINAL + 2 * HZ);
    assert_int_equal(await_word(shack, SECONDS), first + 3 * SECONDS);
    shack_destroy(shack);
}

TEST(a_pattern_outlives_its_client_and_ends_off_with_the_nominal_kept)
{
    struct shack *shack = shack_create(RUBIDIUM);
    struct peer *peer = peer_json(shack);
    double hz = json_number_at(peer_call(peer, "set_freq", "'hz':10140000"), "hz");

    assert_string_equal(
        json_text_at(peer_call(peer, "start_pattern", "'script':'2\\n3\\n99AQ'"), "pattern.state"),
        "running");
    peer_kill(peer);
    shack_run(shack, 5 * SECONDS);
    assert_output(shack, NOMINAL + 6 * HZ);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "pattern.position"), 5);
    shack_run(shack, 2 * SECONDS);
    assert_output(shack, 0);
    assert_int_equal(shack_radio(shack, NULL).tunings, 4);
    assert_false(has_pattern(shack));
    assert_true(json_number_at(shack_state(shack, NULL), "hz") == hz);
    shack_destroy(shack);
}

TEST(only_stop_or_0_hz_ends_it)
{
    struct shack *shack = shack_create(RUBIDIUM);

    shack_call(shack, "start_pattern", LONG_TONE);
    assert_contains(peer_refused(shack->own, "set_freq", "'hz':7000000", "busy"),
                    "send stop first");
    peer_refused(shack->own, "set_split", "'on':false,'tx_vfo':'A','tx_hz':7000000", "busy");
    shack_call(shack, "set_split", "'on':false,'tx_hz':7000000");
    peer_refused(shack->own, "send_morse", "'text':'E'", "busy");
    peer_refused(shack->own, "start_pattern", "'script':'1\\n1\\n'", "invalid");
    peer_refused(shack->own, "start_pattern", "'script':'0.001\\n1\\n89'", "out_of_range");
    peer_refused(shack->own, "start_pattern", "'hz':20000000,'script':'1\\n1\\n89'",
                 "out_of_range");
    peer_ask(peer_rigctld(shack, NULL), "T 0\n", 1);
    assert_output(shack, NOMINAL + 2 * HZ);
    shack_call(shack, "stop", "");
    assert_output(shack, 0);
    shack_call(shack, "start_pattern", LONG_TONE);
    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "F 0\n", 1), "RPRT 0\n");
    assert_false(has_pattern(shack));
    assert_output(shack, 0);
    peer_refused(shack->own, "start_pattern", "'script':'1\\n1\\n89'", "unknown_freq");
    shack_destroy(shack);
}

TEST(a_unit_that_was_away_or_lost_power_rejoins_the_pattern)
{
    struct shack *shack = shack_create(RUBIDIUM);

    shack_call(shack, "start_pattern", LONG_TONE);
    for (nanos away = 0; away <= 10 * SECONDS; away += 10 * SECONDS) {
        shack_run(shack, 1500 * MILLISECONDS);
        shack_control(shack, NULL, "power off");
        shack_run(shack, away);
        shack_control(shack, NULL, "power on");
        shack_run(shack, 5 * SECONDS);
        assert_output(shack, NOMINAL + 2 * HZ);
    }
    shack_control(shack, NULL, "power off");
    shack_run(shack, 10 * SECONDS);
    assert_contains(json_text_at(shack_state(shack, NULL), "pattern.reason"), "offline");
    shack_call(shack, "stop", "");
    shack_control(shack, NULL, "power on");
    shack_run(shack, 5 * SECONDS);
    assert_output(shack, 0);
    shack_destroy(shack);
}

TEST(exit_silences_a_pattern_but_not_a_steady_output)
{
    for (int steady = 0; steady <= 1; steady++) {
        struct shack *shack = shack_create(RUBIDIUM);

        shack_call(shack, "start_pattern", TWO_TONES);
        if (steady) {
            shack_call(shack, "stop", "");
            shack_call(shack, "set_freq", "'hz':10140000");
        }
        station_shut_down(shack->station);
        shack_await(shack, 10 * SECONDS, shack->stopped);
        assert_output(shack, steady * NOMINAL);
        assert_contains(memory_disk_read(shack->disk, MARKER), "\"running\":false");
        shack_destroy(shack);
    }
}

TEST(after_a_crash_the_stranded_tone_is_silenced_and_nothing_restarts)
{
    struct shack *shack = shack_create(RUBIDIUM);

    shack_call(shack, "start_pattern", TWO_TONES);
    shack_run(shack, 100 * SECONDS);
    unsigned saves = shack->disk->saves;

    shack_run(shack, 200 * SECONDS);
    assert_int_equal(shack->disk->saves, saves);
    shack_restart(shack, false);
    shack_run(shack, SECONDS);
    assert_output(shack, 0);
    assert_false(has_pattern(shack));
    shack_restart(shack, false);
    shack_run(shack, SECONDS);
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    shack_destroy(shack);
}

TEST(a_configured_beacon_starts_once_the_unit_is_locked_and_stays_stopped)
{
    struct shack *shack = shack_create(CONFIGURED "sim_cold = yes\nsim_warm_up = 20\n");

    shack_run(shack, 10 * SECONDS);
    assert_contains(json_text_at(shack_state(shack, NULL), "pattern.reason"), "unlocked");
    assert_output(shack, 0);
    shack_run(shack, 11 * SECONDS);
    assert_output(shack, NOMINAL);
    shack_call(shack, "stop", "");
    shack_run(shack, 10 * SECONDS);
    assert_output(shack, 0);
    assert_string_equal(json_text_at(shack_call(shack, "start_beacon", ""), "pattern.mode"),
                        "qrss");
    assert_output(shack, NOMINAL);
    shack_destroy(shack);
}

TEST(other_radios_and_the_binary_kind_refuse)
{
    static const char *const radios[] = { "model = ft757gx", RUBIDIUM "sim_variant = binary" };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_create(radios[i]);

        peer_refused(shack->own, "start_pattern", TWO_TONES, "unsupported");
        shack_run(shack, SECONDS);
        assert_false(has_pattern(shack));
        shack_abandon(shack);
    }
}

TEST(a_preview_sends_nothing_and_comes_in_pages)
{
    struct shack *shack = shack_create(RUBIDIUM);
    const cJSON *page =
        shack_call(shack, "preview_pattern", "'mode':'sweep','span_hz':2500,'shift_hz':1");

    assert_int_equal(json_number_at(page, "seconds"), 2501);
    assert_int_equal(json_number_at(page, "next_step"), 2000);
    page = shack_call(shack, "preview_pattern",
                      "'mode':'sweep','span_hz':2500,'shift_hz':1,'first_step':2000");
    assert_int_equal(json_number_at(page, "steps.500.offset_hz"), 2500);
    page = shack_call(shack, "preview_pattern", "'script':'0.001\\n1\\n8?9'");
    assert_contains(json_text_at(page, "problem"), "shortest element");
    assert_string_equal(json_text_at(page, "ignored"), "?");
    page = shack_call(shack, "export_pattern", "'mode':'qrss','text':'E'");
    assert_contains(json_text_at(page, "script"), "8XXXXXXX");
    assert_true(cJSON_IsNull(shack_call(shack, "get_pattern", "")));
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_last_edge_of_30_days_is_exactly_on_time_whatever_the_wall_clock_does),
        cmocka_unit_test(a_late_edge_does_not_shift_the_next),
        cmocka_unit_test(a_pattern_outlives_its_client_and_ends_off_with_the_nominal_kept),
        cmocka_unit_test(only_stop_or_0_hz_ends_it),
        cmocka_unit_test(a_unit_that_was_away_or_lost_power_rejoins_the_pattern),
        cmocka_unit_test(exit_silences_a_pattern_but_not_a_steady_output),
        cmocka_unit_test(after_a_crash_the_stranded_tone_is_silenced_and_nothing_restarts),
        cmocka_unit_test(a_configured_beacon_starts_once_the_unit_is_locked_and_stays_stopped),
        cmocka_unit_test(other_radios_and_the_binary_kind_refuse),
        cmocka_unit_test(a_preview_sends_nothing_and_comes_in_pages),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
