/* The driver for Kenwood mode, against both FTPLUS versions. */
#include "tests/unit/ft757gx/fixture.h"

#define POLLED (1500 * MILLISECONDS) /* long enough for a whole poll at 1200 baud */

static const struct job key = { .kind = JOB_KEY };
static const struct job unkey = { .kind = JOB_UNKEY };

static void key_and_unkey(struct bench *bench, nanos duration)
{
    assert_int_equal(bench_do(bench, key), REASON_OK);
    assert_true(bench_radio(bench).transmitting);
    bench_run(bench, duration);
    assert_int_equal(bench_do(bench, unkey), REASON_OK);
    assert_false(bench_radio(bench).transmitting);
    assert_int_equal(bench->tx_fault.reason, REASON_OK);
}

static void assert_stays_in_receive(struct bench *bench)
{
    unsigned keyings = bench_radio(bench).keyings;

    bench_run(bench, 2 * SECONDS);
    assert_false(bench_radio(bench).transmitting);
    assert_int_equal(bench_radio(bench).keyings, keyings);
}

static void assert_follows(struct bench *bench, const char *control)
{
    bench_control(bench, control);
    bench_run(bench, POLLED);
    assert_int_equal(bench->facts->freq, bench_radio(bench).freq);
}

static void follow_the_panel(struct bench *bench)
{
    assert_int_equal(bench->facts->freq, START_FREQ);
    assert_int_equal(bench_radio(bench).tunings + bench_radio(bench).keyings, 0);
    for (int vfo = 0; vfo < 2; vfo++) {
        assert_string_equal(detail_text(bench, "panel_vfo"), vfo ? "B" : "A");
        assert_follows(bench, vfo ? "dial 21000010" : "dial 3573000");
        assert_follows(bench, "key mr");
        assert_int_equal(bench->facts->freq, START_FREQ);
        tune_and_check(bench, (7000 + vfo) * KHZ);
        assert_follows(bench, "key vfo");
    }
    for (int press = 0; press < 4; press++) {
        bench_control(bench, "key vfo"); /* with no time for a poll to see it */
        tune_and_check(bench, (28000 + press) * KHZ);
    }
    assert_no_violations(bench);
}

TEST(the_panel_is_followed)
{
    for_each_ftplus("kenwood", follow_the_panel);
}

static void work_at_random(struct bench *bench)
{
    uint32_t seed = 757;

    for (int i = 0; i < 200; i++) {
        uint32_t choice = next_random(&seed, 8);

        if (choice == 0)
            key_and_unkey(bench, next_random(&seed, 900) * MILLISECONDS);
        else if (choice == 1)
            bench_control(bench, next_random(&seed, 2) ? "key vfo" : "dial 10136000");
        else if (choice < 5)
            tune_and_check(bench, random_freq(&seed));
        else
            bench_run(bench, next_random(&seed, 1500) * MILLISECONDS);
    }
    assert_no_violations(bench);
}

TEST(random_work_breaks_no_rule)
{
    for_each_ftplus("kenwood", work_at_random);
}

static void tune_through_each_loss(struct bench *bench)
{
    for (int i = 0; i < 4 * 60; i++) {
        if (i == 2 * 60)
            assert_follows(bench, "key vfo");
        lose_byte(bench, i % 2 ? "lose" : "lose-reply", i / 2 % 60 + 1);
        tune_and_check(bench, (3500 + 71 * i) * KHZ);
        for (int look = 0; look < 200; look++) {
            bench_run(bench, 100 * MILLISECONDS);
            assert_int_equal(bench->facts->presence, RIG_ONLINE);
            assert_int_equal(bench->facts->freq, (3500 + 71 * i) * KHZ);
        }
    }
    assert_int_equal(bench_radio(bench).keyings, 0);
}

TEST(no_lost_byte_spoils_a_tuning)
{
    for_each_ftplus("kenwood", tune_through_each_loss);
}

static void key_through_each_loss(struct bench *bench)
{
    for (int i = 0; i < 2 * 80; i++) {
        lose_byte(bench, i % 2 ? "lose" : "lose-reply", i / 2 + 1);
        key_and_unkey(bench, 200 * MILLISECONDS);
        assert_stays_in_receive(bench);
    }
}

TEST(no_lost_byte_spoils_a_transmission)
{
    for_each_ftplus("kenwood", key_through_each_loss);
}

TEST(no_lost_byte_spoils_the_first_look)
{
    for (int i = 0; i < 2 * 40; i++) {
        struct bench *bench =
            bench_create(i % 2 ? "model = ft757gx\ncat = kenwood\nsim_cpu = 1.3"
                               : "model = ft757gx\ncat = kenwood\nsim_cat = yaesu");

        lose_byte(bench, "lose", i / 2 + 1);
        assert_in_range(bench_await_online(bench, true), 0, 2 * SECONDS);
        assert_string_equal(detail_text(bench, "firmware"), i % 2 ? "1.3" : "1.6");
        assert_int_equal(bench_radio(bench).keyings, 0);
        bench_destroy(bench);
    }
}

TEST(a_half_sent_tx_is_not_completed_at_connect)
{
    struct bench *bench = bench_create("model = ft757gx\ncat = kenwood");

    sim_host_send(sim_wire_host(bench->wire), 0, (const uint8_t *)"TX", 2);
    bench_run(bench, 2 * SECONDS);
    assert_int_equal(bench->facts->presence, RIG_ONLINE);
    assert_int_equal(bench_radio(bench).keyings, 0);
    bench_destroy(bench);
}

TEST(chatter_fails_the_key_and_stops_whichever_byte_is_lost)
{
    for (int position = 1; position <= 30; position++) {
        struct bench *bench = ready_bench("cat = kenwood\nsim_wideband = no");

        lose_byte(bench, "lose", position);
        if (bench_do(bench, key) == REASON_OK)
            bench_run(bench, SECONDS);
        assert_contains(bench->outcome.reason ? bench->outcome.message : bench->tx_fault.message,
                        "wideband");
        assert_int_equal(bench_do(bench, unkey), REASON_OK);
        assert_stays_in_receive(bench);
        bench_destroy(bench);
    }
}

TEST(chatter_that_begins_later_is_a_fault)
{
    struct bench *bench = ready_bench("cat = kenwood\npoll_interval = 10000");

    assert_int_equal(bench_do(bench, key), REASON_OK);
    bench_control(bench, "key split");
    bench_run(bench, SECONDS);
    assert_contains(bench->tx_fault.message, "SPLIT");
    assert_stays_in_receive(bench);
    bench_destroy(bench);
}

TEST(an_unkey_cancels_a_key_at_any_moment)
{
    for (nanos delay = 0; delay < 400 * MILLISECONDS; delay += 7 * MILLISECONDS) {
        struct bench *bench = ready_bench("cat = kenwood");

        rig_start(bench->rig, &key);
        bench_run(bench, delay);
        rig_drop_keys(bench->rig);
        bench_finish(bench);
        assert_int_equal(bench_do(bench, unkey), REASON_OK);
        assert_stays_in_receive(bench);
        assert_no_violations(bench);
        bench_destroy(bench);
    }
}

static void lose_the_reply_wire(struct bench *bench)
{
    assert_int_equal(bench_do(bench, key), REASON_OK);
    bench_control(bench, "replies off");
    bench_await_online(bench, false);
    assert_contains(bench->facts->absence.message, "reply wire");
    assert_int_not_equal(bench_do(bench, unkey), REASON_OK);
    assert_contains(bench->tx_fault.message, "stopped answering");
    assert_stays_in_receive(bench);
    for (int phase = 0; phase < 20; phase++) {
        bench_run(bench, phase * 50 * MILLISECONDS);
        bench_control(bench, "replies on");
        assert_in_range(bench_await_online(bench, true), 0, 2 * SECONDS);
        bench_control(bench, "replies off");
        bench_await_online(bench, false);
    }
    assert_no_violations(bench);
}

TEST(a_radio_that_cannot_answer_is_unkeyed_and_found_again)
{
    for_each_ftplus("kenwood", lose_the_reply_wire);
}

static void cycle_the_power(struct bench *bench)
{
    bench_control(bench, "ram ff"); /* 1.3 then starts keyed */
    for (nanos off = 0; off < 5 * SECONDS; off += 370 * MILLISECONDS) {
        bench_control(bench, "power off");
        bench_run(bench, off);
        bench_control(bench, "power on");
        bench_run(bench, 3 * SECONDS);
        assert_false(bench_radio(bench).transmitting);
        tune_and_check(bench, 7 * MHZ + off / MILLISECONDS * HZ);
    }
}

TEST(power_cycles_end_in_receive)
{
    for_each_ftplus("kenwood", cycle_the_power);
}

TEST(the_state_with_only_short_commands_is_named)
{
    struct bench *bench = ready_bench("cat = kenwood\nsim_cpu = 1.3");

    bench_control(bench, "ram 00");
    bench_control(bench, "power off");
    bench_control(bench, "power on");
    assert_int_not_equal(bench_tune(bench, 7 * MHZ), REASON_OK);
    bench_run(bench, 5 * SECONDS);
    assert_contains(bench->facts->absence.message, "only 3-byte commands");
    bench_destroy(bench);
}

static void scan_with_a_key_pending(struct bench *bench)
{
    assert_int_equal(bench_do(bench, unkey), REASON_OK); /* leaves the line idle */
    bench_control(bench, "key pms");
    assert_int_equal(bench_do(bench, key), REASON_TIMEOUT);
    bench_run(bench, 5 * SECONDS);
    bench_control(bench, "key pms");
    assert_in_range(bench_await_online(bench, true), 0, 2 * SECONDS);
    bench_run(bench, SECONDS);
    assert_stays_in_receive(bench);
    tune_and_check(bench, 7 * MHZ);
}

TEST(a_command_held_up_by_a_scan_leaves_the_radio_in_receive)
{
    for_each_ftplus("kenwood", scan_with_a_key_pending);
}

static void suffer_noise(struct bench *bench)
{
    for (int i = 0; i < 20; i++) {
        bench_control(bench, "noise 20");
        tune_and_check(bench, (7000 + i) * KHZ);
    }
    bench_control(bench, "replies off");
    for (int i = 0; i < 1000; i++) {
        bench_control(bench, "noise 2");
        bench_run(bench, 10 * MILLISECONDS);
    }
    assert_contains(bench->facts->absence.message, "garbled");
    bench_control(bench, "replies on");
    bench_run(bench, 15 * SECONDS);
    tune_and_check(bench, 21 * MHZ);
    assert_int_equal(bench_radio(bench).keyings, 0);
}

TEST(noise_does_no_harm)
{
    for_each_ftplus("kenwood", suffer_noise);
}

TEST(auto_information_does_no_harm)
{
    struct bench *bench = ready_bench("cat = kenwood\nsim_cpu = 1.3");

    assert_int_equal(bench_do(bench, unkey), REASON_OK);
    sim_host_send(sim_wire_host(bench->wire), 0, (const uint8_t *)"AI1;", 4);
    bench_run(bench, 100 * MILLISECONDS);
    for (int i = 0; i < 100; i++)
        tune_and_check(bench, (7000 + i) * KHZ);
    bench_destroy(bench);
}

TEST(a_stream_of_tunings_does_not_hide_the_microphone)
{
    struct bench *bench = ready_bench("cat = kenwood");
    int tunings = 0;

    bench_control(bench, "mox on");
    while (bench_tune(bench, (7000 + tunings) * KHZ) == REASON_OK)
        assert_in_range(++tunings, 1, 25);
    assert_int_equal(bench->outcome.reason, REASON_BUSY);
    assert_true(bench->facts->transmitting);
    assert_int_equal(bench_do(bench, unkey), REASON_RADIO_FAULT);
    assert_contains(bench->outcome.message, "MOX");
    bench_control(bench, "mox off");
    tune_and_check(bench, 21 * MHZ);
    bench_destroy(bench);
}

TEST(a_tuning_waits_only_for_the_exchange_on_the_wire)
{
    struct bench *bench = ready_bench("cat = kenwood");

    for (int i = 0; i < 100; i++) {
        bench_run(bench, i * 7 * MILLISECONDS);
        nanos start = clock_now(&bench->clock);
        tune_and_check(bench, (7000 + i) * KHZ);
        assert_in_range(clock_now(&bench->clock) - start, 0, 210 * MILLISECONDS);
    }
    bench_destroy(bench);
}

TEST(a_named_firmware_is_believed)
{
    struct bench *bench = ready_bench("cat = kenwood\nfirmware = 1.3");

    assert_string_equal(detail_text(bench, "firmware"), "1.3");
    follow_the_panel(bench);
    bench_destroy(bench);
    bench = bench_create("model = ft757gx\ncat = kenwood\nfirmware = 1.3\nsim_cpu = 1.6");
    bench_await_online(bench, false);
    assert_contains(bench->facts->absence.message, "firmware = auto");
    bench_destroy(bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_panel_is_followed),
        cmocka_unit_test(random_work_breaks_no_rule),
        cmocka_unit_test(no_lost_byte_spoils_a_tuning),
        cmocka_unit_test(no_lost_byte_spoils_a_transmission),
        cmocka_unit_test(no_lost_byte_spoils_the_first_look),
        cmocka_unit_test(a_half_sent_tx_is_not_completed_at_connect),
        cmocka_unit_test(chatter_fails_the_key_and_stops_whichever_byte_is_lost),
        cmocka_unit_test(chatter_that_begins_later_is_a_fault),
        cmocka_unit_test(an_unkey_cancels_a_key_at_any_moment),
        cmocka_unit_test(a_radio_that_cannot_answer_is_unkeyed_and_found_again),
        cmocka_unit_test(power_cycles_end_in_receive),
        cmocka_unit_test(the_state_with_only_short_commands_is_named),
        cmocka_unit_test(a_command_held_up_by_a_scan_leaves_the_radio_in_receive),
        cmocka_unit_test(noise_does_no_harm),
        cmocka_unit_test(auto_information_does_no_harm),
        cmocka_unit_test(a_stream_of_tunings_does_not_hide_the_microphone),
        cmocka_unit_test(a_tuning_waits_only_for_the_exchange_on_the_wire),
        cmocka_unit_test(a_named_firmware_is_believed),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
