/* The driver for Yaesu frames, against the stock CPU and both FTPLUS versions. */
#include "tests/unit/ft757gx/fixture.h"

static void call(struct bench *bench, const char *name)
{
    struct job job = { .kind = JOB_FUNCTION,
                       .function = caps_find_function(&bench->config->radios[0].caps, name) };

    assert_non_null(job.function);
    assert_int_equal(bench_do(bench, job), REASON_OK);
}

static void tune_at_random(struct bench *bench)
{
    uint32_t seed = 757;

    assert_int_equal(bench_radio(bench).tunings, 0);
    tune_and_check(bench, 500 * KHZ);
    tune_and_check(bench, 29999990 * HZ);
    for (int i = 0; i < 100; i++) {
        tune_and_check(bench, random_freq(&seed));
        if (next_random(&seed, 5) == 0)
            call(bench, "toggle_clarifier");
        if (next_random(&seed, 2) == 0)
            bench_run(bench, next_random(&seed, 4000) * MILLISECONDS);
    }
    assert_int_equal(bench_radio(bench).keyings, 0);
    assert_no_violations(bench);
}

TEST(the_stock_cpu_is_tuned_and_never_probed)
{
    struct bench *bench = ready_bench("cat = yaesu");

    tune_at_random(bench);
    assert_non_null(caps_find_function(&bench->config->radios[0].caps, "resync")->refusal);
    bench_destroy(bench);
}

TEST(ftplus_is_tuned_at_every_rate)
{
    for_each_ftplus("ftplus", tune_at_random);
}

TEST(too_short_a_byte_gap_is_a_violation)
{
    struct bench *bench = ready_bench("byte_gap = 2\nsim_byte_gap = 20");

    bench_tune(bench, 7 * MHZ);
    assert_int_equal(bench_radio(bench).freq, START_FREQ);
    assert_true(bench_radio(bench).violations > 0);
    bench_destroy(bench);
}

TEST(the_radios_own_split_transmits_on_the_other_vfo)
{
    struct bench *bench = ready_bench("cat = yaesu");

    tune_and_check(bench, 14200 * KHZ);
    call(bench, "toggle_split");
    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_KEY }), REASON_OK);
    bench_run(bench, MILLISECONDS);
    assert_true(bench_radio(bench).transmitting);
    assert_int_equal(bench_radio(bench).freq, START_FREQ);
    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_UNKEY }), REASON_OK);
    bench_run(bench, MILLISECONDS);
    assert_int_equal(bench_radio(bench).freq, 14200 * KHZ);
    bench_destroy(bench);
}

TEST(only_an_answer_tells_the_version)
{
    struct bench *bench = ready_bench("cat = ftplus\nsim_cpu = 1.3");

    assert_string_equal(detail_text(bench, "firmware"), "");
    bench_destroy(bench);
    bench = ready_bench("cat = ftplus\nsim_cat = kenwood");
    assert_string_equal(detail_text(bench, "firmware"), "1.6");
    tune_and_check(bench, 7 * MHZ);
    bench_destroy(bench);
}

static void resync_after_each_lost_byte(struct bench *bench)
{
    for (int position = 1; position <= 5; position++) {
        lose_byte(bench, "lose", position);
        bench_tune(bench, 14158540 * HZ);
        call(bench, "resync");
        assert_int_equal(bench_radio(bench).freq, 14158540 * HZ);
        tune_and_check(bench, (7000 + position) * KHZ);
    }
    assert_int_equal(bench_radio(bench).keyings, 0);
}

TEST(resync_recovers_from_a_lost_byte)
{
    for_each_ftplus("ftplus", resync_after_each_lost_byte);
}

TEST(resync_needs_no_reply_wire)
{
    struct bench *bench = bench_create("model = ft757gx\ncat = ftplus");

    bench_control(bench, "replies off");
    bench_run(bench, 2 * SECONDS);
    assert_string_equal(detail_text(bench, "firmware"), "");
    resync_after_each_lost_byte(bench);
    bench_destroy(bench);
}

/* Five bytes of tuning, then nine of realignment. */
TEST(version_1_6_is_realigned_unasked_whichever_byte_is_lost)
{
    for (int position = 1; position <= 14; position++) {
        struct bench *bench = ready_bench("cat = ftplus");

        lose_byte(bench, "lose", position);
        bench_tune(bench, 14158540 * HZ); /* its digits spell TX */
        bench_run(bench, 65 * SECONDS);
        assert_int_equal(bench_radio(bench).freq, 14158540 * HZ);
        assert_true(bench->facts->freq_known);
        tune_and_check(bench, 7074 * KHZ);
        assert_int_equal(bench_radio(bench).keyings, 0);
        bench_destroy(bench);
    }
}

static void leave_the_dial_alone(struct bench *bench)
{
    tune_and_check(bench, 7074 * KHZ);
    bench_control(bench, "dial 7100000");
    bench_run(bench, 200 * SECONDS);
    assert_int_equal(bench_radio(bench).freq, 7100 * KHZ);
    assert_no_violations(bench);
}

TEST(a_tuning_that_arrived_is_not_sent_again)
{
    for_each_ftplus("ftplus", leave_the_dial_alone);
}

TEST(a_tuning_is_not_believed_once_1_6_says_that_it_has_started)
{
    for (nanos delay = 0; delay < SECONDS; delay += 9 * MILLISECONDS) {
        struct bench *bench = ready_bench("cat = ftplus");

        bench_control(bench, "power off");
        bench_tune(bench, 7 * MHZ);
        bench_control(bench, "power on");
        bench_run(bench, delay);
        if (delay > 150 * MILLISECONDS)
            assert_false(bench->facts->freq_known);
        bench_tune(bench, 21 * MHZ);
        bench_run(bench, SECONDS);
        assert_int_equal(bench->facts->freq_known, bench_radio(bench).freq == 21 * MHZ);
        assert_true(bench->facts->freq_known || delay < 100 * MILLISECONDS);
        assert_no_violations(bench);
        bench_destroy(bench);
    }
}

TEST(a_1_6_that_starts_with_its_ptt_line_active_is_a_fault)
{
    struct bench *bench = ready_bench("cat = ftplus");

    bench_control(bench, "power off");
    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_KEY }), REASON_OK);
    bench_control(bench, "power on");
    bench_run(bench, 200 * MILLISECONDS);
    assert_contains(bench->tx_fault.message, "restarted");
    bench_destroy(bench);
}

TEST(settings_that_contradict_each_other_are_refused)
{
    static const char *const cases[][2] = {
        { "ptt = cat", "needs cat = kenwood" },
        { "cat = ftplus\nptt = cat", "needs cat = kenwood" },
        { "baud = 9600", "only baud = 4800" },
        { "firmware = 1.6", "version of an FTPLUS" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text file = { 0 };
        struct text error = { 0 };

        text_printf(&file, "[radio hf]\nmodel = ft757gx\nsimulate = yes\n%s\n", cases[i][0]);
        assert_null(config_parse("test.conf", file.data, file.length, &error));
        assert_contains(text_string(&error), cases[i][1]);
        text_free(&file);
        text_free(&error);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stock_cpu_is_tuned_and_never_probed),
        cmocka_unit_test(ftplus_is_tuned_at_every_rate),
        cmocka_unit_test(too_short_a_byte_gap_is_a_violation),
        cmocka_unit_test(the_radios_own_split_transmits_on_the_other_vfo),
        cmocka_unit_test(only_an_answer_tells_the_version),
        cmocka_unit_test(resync_recovers_from_a_lost_byte),
        cmocka_unit_test(resync_needs_no_reply_wire),
        cmocka_unit_test(version_1_6_is_realigned_unasked_whichever_byte_is_lost),
        cmocka_unit_test(a_tuning_that_arrived_is_not_sent_again),
        cmocka_unit_test(a_tuning_is_not_believed_once_1_6_says_that_it_has_started),
        cmocka_unit_test(a_1_6_that_starts_with_its_ptt_line_active_is_a_fault),
        cmocka_unit_test(settings_that_contradict_each_other_are_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
