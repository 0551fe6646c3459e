/* A running scan: its order, its times, signals, lock-outs and the EEPROM. */
#include "tests/unit/scan/fixture.h"

static void assert_a_gets_80_percent(const char *params)
{
    struct shack *shack = vhf_at_home();
    int visits[3] = { 0 };

    shack_call(shack, "start_scan", params);
    for (int i = 0; i < 500; i++) {
        int64_t channel = (next_hz(shack) - A) / (B - A);

        assert_in_range(channel, 0, 2);
        visits[channel]++;
    }
    assert_int_equal(visits[0], 400);
    assert_int_equal(visits[1], 50);
    assert_int_equal(visits[2], 50);
    shack_destroy(shack);
}

TEST(a_eight_times_with_b_and_c_gets_80_percent_of_the_visits)
{
    assert_a_gets_80_percent("'channels':[145500000,145500000,145500000,145500000,145500000,"
                             "145500000,145500000,145500000,145525000,145550000]");
    assert_a_gets_80_percent(ABC ",'weights':[8,1,1]");
}

TEST(a_list_is_visited_in_its_order_and_outlives_its_client)
{
    struct shack *shack = vhf_at_home();
    struct peer *peer = peer_json(shack);

    peer_call(peer, "start_scan", "'channels':[145550000,145500000,145550000,145525000]");
    peer_kill(peer);
    assert_visits(shack, C, A, C, B, C, A);
    shack_destroy(shack);
}

/* From now until the scan turns to another channel. */
static nanos time_to_leave(struct shack *shack)
{
    nanos start = shack_now(shack);
    int64_t here = real_hz(shack);

    assert_int_not_equal(next_hz(shack), here);
    return shack_now(shack) - start;
}

#define assert_about(time, wanted) assert_in_range(time, wanted, (wanted) + 60 * MILLISECONDS)

TEST(it_leaves_3_s_after_the_signal_ends_even_if_the_channel_comes_next)
{
    struct shack *shack = vhf_at_home();

    shack_control(shack, NULL, "signal-at 145500000 on");
    shack_call(shack, "start_scan", "'channels':[145500000,145500000,145500000,145525000]");
    shack_run(shack, 60 * SECONDS);
    shack_control(shack, NULL, "signal-at 145500000 off");
    shack_run(shack, 2900 * MILLISECONDS);
    assert_string_equal(scan_state(shack), "holding");
    shack_control(shack, NULL, "signal-at 145500000 on");
    shack_run(shack, 10 * SECONDS);
    assert_int_equal(json_number_at(shack_state(shack, NULL), "scan.visits"), 1);
    shack_control(shack, NULL, "signal-at 145500000 off");
    assert_about(time_to_leave(shack), 3 * SECONDS);
    shack_destroy(shack);
}

TEST(the_squelch_counts_while_dwelling_and_not_while_settling)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "start_scan", ABC ",'settle':1,'dwell':2,'resume':0.5");
    assert_visits(shack, A);
    shack_control(shack, NULL, "signal on");
    shack_run(shack, 900 * MILLISECONDS);
    shack_control(shack, NULL, "signal off");
    assert_about(time_to_leave(shack), 2100 * MILLISECONDS);
    shack_run(shack, 2 * SECONDS);
    shack_control(shack, NULL, "signal on");
    shack_run(shack, 5 * SECONDS);
    shack_control(shack, NULL, "signal off");
    assert_about(time_to_leave(shack), 500 * MILLISECONDS);
    shack_destroy(shack);
}

TEST(a_carrier_holds_it_no_longer_than_max_stay)
{
    struct shack *shack = vhf_at_home();

    shack_control(shack, NULL, "signal on");
    shack_call(shack, "start_scan", ABC ",'max_stay':10");
    assert_visits(shack, A);
    assert_about(time_to_leave(shack), 10250 * MILLISECONDS);
    shack_destroy(shack);
}

TEST(signals_are_pushed_and_logged)
{
    struct shack *shack = vhf_at_home();
    struct peer *watcher = peer_json(shack);

    peer_call(watcher, "subscribe", "");
    shack->clock.utc_offset = 86400 * SECONDS - shack_now(shack);
    scan_to_b(shack, true);
    assert_contains(text_string(&watcher->received),
                    "\"on\":true,\"time\":\"1970-01-02T00:00:00Z\",\"hz\":145525000,");
    shack_run(shack, 4 * SECONDS);
    shack_control(shack, NULL, "signal-at 145525000 off");
    shack_run(shack, SECONDS);
    assert_contains(text_string(&watcher->received), "\"on\":false,");
    const cJSON *log = shack_call(shack, "get_scan_log", "");
    assert_int_equal(json_number_at(log, "signals.0.hz"), B);
    assert_in_range(json_number_at(log, "signals.0.seconds") * 1000, 4700, 4800);
    assert_null(json_at(log, "signals.1"));
    shack_destroy(shack);
}

TEST(the_log_keeps_the_newest_thousand)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, false);
    for (int i = 0; i < 1100; i++) {
        shack_control(shack, NULL, "signal on");
        shack_run(shack, i < 1099 ? 50 * MILLISECONDS : 2 * SECONDS);
        shack_control(shack, NULL, "signal off");
        shack_run(shack, 50 * MILLISECONDS);
    }
    assert_int_equal(cJSON_GetArraySize(json_at(shack_call(shack, "get_scan_log", ""), "signals")),
                     1000);
    assert_int_equal(
        json_number_at(shack_call(shack, "get_scan_log", "'limit':1"), "signals.0.seconds"), 2);
    shack_destroy(shack);
}

TEST(a_skipped_channel_comes_round_again_and_a_locked_out_one_does_not)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, true);
    shack_call(shack, "skip_channel", "");
    assert_visits(shack, C, A, B);
    shack_run(shack, SECONDS);
    peer_start(shack->own, "lock_out", "");
    assert_visits(shack, C, A, C, A);
    assert_int_equal(json_number_at(shack_call(shack, "list_lock_outs", ""), "lock_outs.0"), B);
    peer_refused(shack->own, "clear_lock_out", "'hz':145500000", "invalid");
    shack_call(shack, "clear_lock_out", "'hz':145525000");
    assert_visits(shack, B);
    shack_destroy(shack);
}

TEST(with_every_channel_locked_out_it_ends_and_cannot_start)
{
    struct shack *shack = vhf_at_home();

    scan_to_b(shack, true);
    shack_call(shack, "lock_out", "'hz':145550000");
    shack_call(shack, "lock_out", "'hz':145500000");
    peer_start(shack->own, "lock_out", "");
    assert_visits(shack, HOME);
    assert_string_equal(scan_state(shack), "off");
    assert_contains(peer_refused(shack->own, "start_scan", ABC, "invalid"), "locked out");
    shack_call(shack, "clear_lock_out", "");
    shack_call(shack, "start_scan", ABC);
    shack_destroy(shack);
}

#define NO_DWELL "scan_timed_dwell = 0\n"

static unsigned tunings_in_3_minutes(const char *config)
{
    struct shack *shack = shack_create(config);

    shack_call(shack, "start_scan", "'channels':[7030000,7040000]");
    shack_run(shack, 179 * SECONDS);
    unsigned tunings = shack_radio(shack, NULL).tunings;

    shack_destroy(shack);
    return tunings;
}

TEST(only_a_radio_whose_eeprom_wears_is_scanned_slowly)
{
    assert_int_equal(tunings_in_3_minutes(FTPLUS("1.3") NO_DWELL), 10);
    assert_int_equal(tunings_in_3_minutes(FTPLUS("1.3") NO_DWELL "scan_eeprom_writes = 1000000"),
                     100);
    assert_in_range(tunings_in_3_minutes(FTPLUS("1.3") NO_DWELL "scan_eeprom_hours = 0"), 400, 700);
    assert_in_range(tunings_in_3_minutes(FTPLUS("1.6") NO_DWELL), 400, 700);
}

TEST(without_a_squelch_it_steps_on_a_timer)
{
    assert_in_range(tunings_in_3_minutes(FTPLUS("1.6")), 70, 80);
}

TEST(a_person_does_not_wait_for_the_eeprom)
{
    struct shack *shack = shack_create(FTPLUS("1.3"));
    nanos start = shack_now(shack);

    assert_int_equal(json_number_at(shack_call(shack, "start_scan", "'channels':[7030000,7040000]"),
                                    "scan.eeprom_pace"),
                     18);
    shack_run(shack, SECONDS);
    shack_call(shack, "skip_channel", "");
    assert_visits(shack, 7040000);
    shack_call(shack, "set_freq", "'hz':7050000");
    shack_call(shack, "set_freq", "'hz':7060000");
    assert_in_range(shack_now(shack) - start, 0, 3 * SECONDS);
    shack_destroy(shack);
}

static int count_lock_outs(struct shack *shack)
{
    return cJSON_GetArraySize(json_at(shack_call(shack, "list_lock_outs", ""), "lock_outs"));
}

TEST(a_lock_out_that_is_answered_survives_a_power_cut_and_so_does_its_clearing)
{
    struct shack *shack = vhf_at_home();

    peer_start(shack->own, "lock_out", "'hz':145550000");
    shack_run(shack, MILLISECONDS);
    shack_call(shack, "lock_out", "'hz':145525000");
    shack_restart(shack, false);
    assert_int_equal(count_lock_outs(shack), 2);
    shack_call(shack, "clear_lock_out", "'hz':145550000");
    shack_restart(shack, false);
    shack_call(shack, "start_scan", ABC);
    assert_visits(shack, A, C, A);
    shack_destroy(shack);
}

TEST(a_full_disk_refuses_a_change_of_lock_outs_and_leaves_them_as_they_were)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "lock_out", "'hz':145525000");
    shack->disk->full = true;
    assert_contains(peer_refused(shack->own, "lock_out", "'hz':145550000", "storage"), "unchanged");
    peer_refused(shack->own, "clear_lock_out", "", "storage");
    assert_int_equal(count_lock_outs(shack), 1);
    shack_destroy(shack);
}

TEST(a_damaged_file_of_lock_outs_is_set_aside)
{
    static const char *const files[] = { "{\"format\":2,\"lock_outs\":[]}", "{\"format\":1}",
                                         "{\"format\":1,\"lock_outs\":[145500000,\"x\"]}" };

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct shack *shack = vhf_at_home();

        memory_disk_write(shack->disk, "test.lock-outs.json", files[i]);
        shack_restart(shack, true);
        assert_int_equal(count_lock_outs(shack), 0);
        shack_call(shack, "lock_out", "'hz':145525000");
        assert_string_equal(memory_disk_read(shack->disk, "test.lock-outs.json.damaged"), files[i]);
        shack_destroy(shack);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_eight_times_with_b_and_c_gets_80_percent_of_the_visits),
        cmocka_unit_test(a_list_is_visited_in_its_order_and_outlives_its_client),
        cmocka_unit_test(it_leaves_3_s_after_the_signal_ends_even_if_the_channel_comes_next),
        cmocka_unit_test(the_squelch_counts_while_dwelling_and_not_while_settling),
        cmocka_unit_test(a_carrier_holds_it_no_longer_than_max_stay),
        cmocka_unit_test(signals_are_pushed_and_logged),
        cmocka_unit_test(the_log_keeps_the_newest_thousand),
        cmocka_unit_test(a_skipped_channel_comes_round_again_and_a_locked_out_one_does_not),
        cmocka_unit_test(with_every_channel_locked_out_it_ends_and_cannot_start),
        cmocka_unit_test(only_a_radio_whose_eeprom_wears_is_scanned_slowly),
        cmocka_unit_test(without_a_squelch_it_steps_on_a_timer),
        cmocka_unit_test(a_person_does_not_wait_for_the_eeprom),
        cmocka_unit_test(a_lock_out_that_is_answered_survives_a_power_cut_and_so_does_its_clearing),
        cmocka_unit_test(a_full_disk_refuses_a_change_of_lock_outs_and_leaves_them_as_they_were),
        cmocka_unit_test(a_damaged_file_of_lock_outs_is_set_aside),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
