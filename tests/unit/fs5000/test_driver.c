/* What the driver does on the lines. */
#include "backends/fs5000/wiring.h"
#include "tests/unit/fs5000/fixture.h"
#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

#define SPY "model = fs5000\n"
#define CW_20M (14030 * KHZ)

/* Latched digits as hex, T and R for the transmitter going on and off, K and k for the key. */
static char story[128];
static line_mask lines;

static void watch(void *context UNUSED, line_mask active)
{
    line_mask changed = active ^ lines;
    size_t length = strlen(story);

    lines = active;
    if (changed & active & FS5000_FC)
        story[length++] = "0123456789ABCDEF"[(active & FS5000_DATA) / FS5000_F0];
    if (changed & LINE_KEY)
        story[length++] = active & LINE_KEY ? 'K' : 'k';
    if (changed & LINE_PTT)
        story[length++] = active & LINE_PTT ? 'T' : 'R';
    story[length] = '\0';
}

static void expect_story(const char *expected)
{
    assert_string_equal(story, expected);
    story[0] = '\0';
}

static struct bench *set_up(const char *keys)
{
    struct bench *bench = bench_create(keys);

    story[0] = '\0';
    lines = 0;
    rig_watch_lines(bench->rig, watch, NULL);
    bench_await_online(bench, true);
    return bench;
}

static void tear_down(struct bench *bench)
{
    bench_run(bench, SECONDS);
    assert_string_equal(bench_radio(bench).last_violation, "");
    bench_destroy(bench);
}

static enum reason key(struct bench *bench, freq_t freq)
{
    return bench_do(bench, (struct job){ .kind = JOB_KEY, .freq = freq });
}

static void unkey(struct bench *bench)
{
    rig_drop_keys(bench->rig);
    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_UNKEY }), REASON_OK);
}

static enum reason run(struct bench *bench, const char *name, struct value argument)
{
    const struct function *function = caps_find_function(&bench->config->radios[0].caps, name);

    return bench_do(bench, (struct job){ .kind = JOB_FUNCTION,
                                         .freq = CW_20M,
                                         .function = function,
                                         .args = { argument } });
}

TEST(a_transmission_loads_200_khz_less_and_takes_the_change_overs)
{
    struct bench *bench = set_up(SPY);

    unkey(bench);
    assert_int_equal(lines, 0);
    assert_int_equal(bench_tune(bench, CW_20M), REASON_OK);
    expect_story("1403000");

    nanos began = clock_now(&bench->clock);
    assert_int_equal(key(bench, CW_20M), REASON_OK);
    assert_in_range(clock_now(&bench->clock) - began, 3021 * MILLISECONDS, 3030 * MILLISECONDS);
    assert_int_equal(bench_radio(bench).freq, CW_20M);
    expect_story("1383000T");

    began = clock_now(&bench->clock);
    unkey(bench);
    assert_int_equal(clock_now(&bench->clock) - began, 1021 * MILLISECONDS);
    expect_story("R1403000");
    tear_down(bench);
}

TEST(every_digit_is_right_across_the_range)
{
    struct bench *bench = set_up(SPY "step = 10\ntx_offset = 199990");

    for (freq_t freq = 2 * MHZ; freq <= 30 * MHZ; freq += 135790 * HZ) {
        assert_int_equal(bench_tune(bench, freq), REASON_OK);
        assert_int_equal(bench_radio(bench).freq, freq);
        assert_int_equal(key(bench, freq), REASON_OK);
        assert_int_equal(bench_radio(bench).freq, freq);
        unkey(bench);
        story[0] = '\0';
    }
    tear_down(bench);
}

TEST(a_split_transmission_makes_no_needless_load)
{
    struct bench *bench = set_up(SPY);

    bench_tune(bench, CW_20M);
    bench_do(bench, (struct job){ .kind = JOB_TUNE, .freq = 7025 * KHZ, .purpose = TUNE_TO_KEY });
    key(bench, 7025 * KHZ);
    unkey(bench);
    bench_do(bench, (struct job){ .kind = JOB_TUNE, .freq = CW_20M, .purpose = TUNE_TO_RETURN });
    expect_story("1403000"
                 "0682500TR"
                 "1403000");
    tear_down(bench);
}

TEST(the_low_pass_filter_follows_the_transmit_frequency_unless_one_is_chosen)
{
    static const struct {
        int64_t chosen;
        freq_t freq;
        uint64_t code;
    } cases[] = { { 0, 3000 * KHZ, 0 },
                  { 0, 3001 * KHZ, 1 },
                  { 0, CW_20M, 4 },
                  { 7, CW_20M, 6 },
                  { 0, 30 * MHZ, 6 } };
    struct bench *bench = set_up(SPY);

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(run(bench, "low_pass", value_int(cases[i].chosen)), REASON_OK);
        assert_int_equal(key(bench, cases[i].freq), REASON_OK);
        assert_int_equal((lines & FS5000_LPF) / FS5000_LPF0, cases[i].code);
        unkey(bench);
        story[0] = '\0';
    }
    tear_down(bench);
}

TEST(a_reset_restores_the_filter_and_the_frequency)
{
    struct bench *bench = set_up(SPY);

    bench_do(bench, (struct job){ .kind = JOB_SET_FILTER, .width_hz = 500 });
    bench_tune(bench, CW_20M);
    bench_control(bench, "power off");
    bench_control(bench, "power on");
    assert_int_equal(bench_radio(bench).freq, 0);
    assert_int_equal(run(bench, "reset", (struct value){ 0 }), REASON_OK);
    assert_int_equal(bench_radio(bench).freq, CW_20M);
    assert_true(lines & FS5000_NARROW);
    tear_down(bench);
}

TEST(a_corrected_profile_changes_the_order_of_signals)
{
    struct bench *bench =
        set_up(keys_with_profile("latch d1 d2 d3 d4 d5 d6 d7", "latch 11\nlatch d5 d4 d3 d2 d1"));

    bench_tune(bench, 14025 * KHZ);
    expect_story("B52041");
    bench_destroy(bench);
}

TEST(an_unkey_puts_back_what_the_interrupted_operation_had_set)
{
    struct bench *bench =
        set_up(keys_with_profile("set ptt on", "set tdc on\nset ptt on\nwait 50 s"));

    rig_start(bench->rig, &(struct job){ .kind = JOB_KEY, .freq = CW_20M });
    bench_run(bench, SECONDS);
    assert_true(lines & FS5000_TDC);
    rig_drop_keys(bench->rig);
    assert_false(lines & (FS5000_TDC | LINE_PTT));
    assert_int_equal(bench_finish(bench), REASON_CANCELLED);
    unkey(bench);
    tear_down(bench);
}

TEST(an_input_that_never_comes_does_not_fail_an_unkey)
{
    struct bench *bench = set_up(keys_with_profile("wait rx_changeover ", "await tuned on 2 s\n"));

    key(bench, CW_20M);
    unkey(bench);
    expect_story("1383000TR1403000");
    tear_down(bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_transmission_loads_200_khz_less_and_takes_the_change_overs),
        cmocka_unit_test(every_digit_is_right_across_the_range),
        cmocka_unit_test(a_split_transmission_makes_no_needless_load),
        cmocka_unit_test(the_low_pass_filter_follows_the_transmit_frequency_unless_one_is_chosen),
        cmocka_unit_test(a_reset_restores_the_filter_and_the_frequency),
        cmocka_unit_test(a_corrected_profile_changes_the_order_of_signals),
        cmocka_unit_test(an_unkey_puts_back_what_the_interrupted_operation_had_set),
        cmocka_unit_test(an_input_that_never_comes_does_not_fail_an_unkey),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
