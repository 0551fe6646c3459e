#include "backends/ic255a/wiring.h"
#include "daemon/io/log.h"
#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

#define MODEL "model = ic255a\n"
#define OUTPUTS (IC255A_DATA_OUT | IC255A_DBC | IC255A_RT)
#define START (145500 * KHZ)
#define TARGET (146520 * KHZ)

static const char *const both_kinds[] = { MODEL, MODEL "sim_cpu = slow" };

/* Online, with its timing settled, and between two polls. */
static struct bench *settled(const char *keys)
{
    struct bench *bench = bench_create(keys);

    bench_await_online(bench, true);
    bench_run(bench, 1 * SECONDS);
    assert_int_equal(bench_tune(bench, START), REASON_OK);
    return bench;
}

static void finish(struct bench *bench)
{
    assert_string_equal(bench_radio(bench).last_violation, "");
    bench_destroy(bench);
}

static line_mask lines(struct bench *bench)
{
    return bench->wire->ops->read_lines(bench->wire);
}

static const char *timing(struct bench *bench)
{
    return details_get(&bench->facts->details, "timing")->text;
}

static void start_tuning(struct bench *bench, freq_t freq)
{
    rig_start(bench->rig, &(struct job){ .kind = JOB_TUNE, .freq = freq });
}

static nanos time_to_tune(struct bench *bench, freq_t freq)
{
    nanos start = clock_now(&bench->clock);

    assert_int_equal(bench_tune(bench, freq), REASON_OK);
    assert_int_equal(bench_radio(bench).freq, freq);
    return clock_now(&bench->clock) - start;
}

static void assert_in_step(struct bench *bench)
{
    assert_int_equal(bench->facts->presence, RIG_ONLINE);
    assert_true(bench->facts->freq_known);
    assert_int_equal(bench->facts->freq, bench_radio(bench).freq);
}

TEST(starting_reads_the_radio_and_leaves_it_alone)
{
    for (size_t i = 0; i < COUNT_OF(both_kinds); i++) {
        struct bench *bench = bench_create(both_kinds[i]);

        assert_in_range(bench_await_online(bench, true), 0, 600 * MILLISECONDS);
        assert_int_equal(bench->facts->freq, START);
        bench_run(bench, 10 * SECONDS);
        assert_int_equal(bench_radio(bench).tunings + bench_radio(bench).keyings, 0);
        finish(bench);
    }
}

TEST(the_wires_carry_the_published_digits)
{
    static const struct {
        freq_t khz;
        unsigned digits;
    } table[] = { { 143800, 0x3800 },
                  { 144000, 0x4000 },
                  { 146520, 0x6520 },
                  { 147360, 0x7360 },
                  { 148195, 0x8195 } };
    struct bench *bench = settled(MODEL);

    for (size_t i = 0; i < COUNT_OF(table); i++) {
        unsigned written = 0;
        unsigned read = 0;

        start_tuning(bench, table[i].khz * KHZ);
        while (rig_is_busy(bench->rig)) {
            line_mask before = lines(bench);

            clock_step(&bench->clock);
            if (!(before & ~lines(bench) & IC255A_RT))
                continue;
            if (before & IC255A_DBC)
                written = written << 4 | (before & IC255A_DATA_OUT) / IC255A_DB1_OUT;
            else
                read = read << 4 | (lines(bench) & IC255A_DATA_IN) / IC255A_DB1_IN;
        }
        assert_int_equal(written, table[i].digits);
        assert_int_equal(read, 0xCC0000 | table[i].digits);
        assert_int_equal(bench_radio(bench).freq, table[i].khz * KHZ);
    }
    finish(bench);
}

TEST(a_tuning_takes_little_more_than_its_waits)
{
    static const struct {
        const char *keys, *timing;
        nanos ms;
    } cases[] = {
        { MODEL, "short", 16 },
        { MODEL "timing = short", "short", 16 },
        { MODEL "timing = long", "long", 344 },
        { MODEL "sim_cpu = slow", "long", 344 },
        { MODEL "timing = long\nlong_address = 50\nlong_gap = 10\nlong_setup = 5", "long", 140 },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bench *bench = settled(cases[i].keys);
        nanos waits = cases[i].ms * MILLISECONDS;

        assert_in_range(time_to_tune(bench, TARGET), waits, waits + 3 * MILLISECONDS);
        assert_string_equal(timing(bench), cases[i].timing);
        finish(bench);
    }
}

TEST(fixed_short_timing_never_falls_back)
{
    struct bench *bench = bench_create(MODEL "timing = short\nsim_cpu = slow");

    assert_in_range(bench_await_online(bench, false), 0, 2 * SECONDS);
    bench_run(bench, 10 * SECONDS);
    assert_contains(bench->facts->absence.message, "timing = long");
    finish(bench);
}

TEST(a_tuning_falls_back_and_the_long_timing_is_kept)
{
    struct bench *bench = settled(MODEL);

    bench_control(bench, "cpu slow");
    time_to_tune(bench, TARGET);
    bench_run(bench, 1 * SECONDS);
    for (int i = 0; i < 100; i++) {
        assert_in_range(time_to_tune(bench, START), 0, 450 * MILLISECONDS);
        bench_run(bench, 1 * SECONDS);
    }
    assert_string_equal(timing(bench), "long");
    finish(bench);
}

TEST(short_waits_that_fail_again_soon_are_given_up)
{
    struct bench *bench = settled(MODEL);

    for (int i = 0; i < 2; i++) {
        bench_control(bench, "cpu slow");
        start_tuning(bench, TARGET);
        bench_run(bench, 100 * MILLISECONDS);
        bench_control(bench, "cpu fast");
        assert_int_equal(bench_finish(bench), REASON_OK);
        bench_run(bench, 100 * MILLISECONDS);
        assert_string_equal(timing(bench), i == 0 ? "short" : "long");
    }
    finish(bench);
}

TEST(the_dial_and_the_squelch_are_followed)
{
    struct bench *bench = settled(MODEL);

    bench_control(bench, "signal-at 147360000 on");
    bench_run(bench, 300 * MILLISECONDS);
    assert_false(bench->facts->dcd);
    bench_control(bench, "dial 147360000");
    bench_run(bench, 300 * MILLISECONDS);
    assert_int_equal(bench->facts->freq, 147360 * KHZ);
    assert_true(bench->facts->dcd);
    bench_control(bench, "mic on");
    bench_run(bench, 20 * MILLISECONDS);
    assert_true(bench->facts->transmitting);
    assert_false(bench->facts->dcd);
    finish(bench);
}

TEST(an_unkey_does_not_wait_for_a_poll)
{
    struct bench *bench = settled(MODEL "timing = long");

    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_KEY }), REASON_OK);
    assert_true(bench_radio(bench).transmitting);
    while (!(lines(bench) & IC255A_DBC))
        clock_step(&bench->clock);
    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_UNKEY }), REASON_OK);
    assert_false(bench_radio(bench).transmitting);
    assert_true(lines(bench) & IC255A_DBC);
    finish(bench);
}

TEST(a_tuning_can_be_withdrawn_only_while_it_waits_for_a_poll)
{
    struct bench *bench = settled(MODEL "timing = long");
    unsigned tunings = bench_radio(bench).tunings;

    bench_run(bench, 260 * MILLISECONDS);
    start_tuning(bench, 144 * MHZ);
    assert_true(rig_withdraw_tuning(bench->rig));
    start_tuning(bench, TARGET);
    bench_run(bench, 150 * MILLISECONDS);
    assert_false(rig_withdraw_tuning(bench->rig));
    assert_int_equal(bench_finish(bench), REASON_OK);
    assert_int_equal(bench_radio(bench).freq, TARGET);
    assert_int_equal(bench_radio(bench).tunings, tunings + 1);
    finish(bench);
}

TEST(polling_can_rest_while_keyed)
{
    struct bench *bench = settled(MODEL "poll_keyed = no");

    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_KEY }), REASON_OK);
    bench_control(bench, "dial 146520000");
    bench_run(bench, 5 * SECONDS);
    assert_int_equal(bench->facts->freq, START);
    assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_UNKEY }), REASON_OK);
    bench_run(bench, 300 * MILLISECONDS);
    assert_int_equal(bench->facts->freq, TARGET);
    finish(bench);
}

/* The fault takes the radio offline, through a tuning or a poll, and the cure brings it back. */
static void check_fault(const char *fault, const char *cure, bool tuning, const char *message)
{
    struct bench *bench = settled(MODEL);

    bench_control(bench, fault);
    if (tuning)
        start_tuning(bench, TARGET);
    assert_in_range(bench_await_online(bench, false), 0, 2 * SECONDS);
    assert_contains(bench->facts->absence.message, message);
    assert_int_equal(lines(bench) & OUTPUTS, 0);
    if (tuning) {
        assert_int_not_equal(bench_finish(bench), REASON_OK);
        assert_contains(bench->outcome.message, message);
    }
    bench_control(bench, cure);
    assert_in_range(bench_await_online(bench, true), 0, 2 * SECONDS);
    assert_in_step(bench);
    finish(bench);
}

TEST(every_wait_times_out_by_name)
{
    for (int change = 3; change <= 10; change++) {
        for (int tuning = 0; tuning <= 1; tuning++) {
            char fault[16];
            char message[80];

            string_format(fault, sizeof fault, "hang %d", change);
            string_format(message, sizeof message, "DV %s digit %d of a %s",
                          change % 2 ? "did not come for" : "stayed active after", (change - 1) / 2,
                          tuning ? "write" : "read");
            check_fault(fault, "hang 0", tuning, message);
        }
    }
}

TEST(each_fault_is_named_and_outlived)
{
    static const char *const faults[][3] = {
        { "hang 1", "hang 0", "DV did not answer the address" },
        { "hang 2", "hang 0", "DV stayed active after the acknowledgement" },
        { "power off", "power on", "switch the radio on" },
        { "cable off", "cable on", "DV did not answer the address" },
        { "dv dead", "dv normal", "DV did not answer the address" },
        { "dv stuck", "dv normal", "missing or extra \"!\" on dv" },
        { "handshake 400", "handshake 1", "DV did not answer" },
        { "garbage 35500", "garbage off", "acknowledged with 0x3" },
        { "garbage C5A00", "garbage off", "not decimal" },
        { "garbage C3795", "garbage off", "outside its range" },
        { "garbage C8200", "garbage off", "outside its range" },
    };

    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        check_fault(faults[i][0], faults[i][1], false, faults[i][2]);
        check_fault(faults[i][0], faults[i][1], true, faults[i][2]);
    }
}

TEST(a_slow_handshake_within_the_time_out_works)
{
    struct bench *bench = settled(MODEL "sim_handshake = 140");

    time_to_tune(bench, TARGET);
    finish(bench);
}

TEST(a_tuning_that_does_not_take_fails_and_shows_the_truth)
{
    struct bench *bench = settled(MODEL);

    bench_control(bench, "ignore-writes on");
    assert_int_equal(bench_tune(bench, TARGET), REASON_RADIO_FAULT);
    assert_contains(bench->outcome.message, "sent 146.520 MHz but is on 145.500 MHz");
    assert_in_step(bench);
    finish(bench);
}

enum outage { POWER, ADAPTER };

static void supply(struct bench *bench, enum outage outage, bool on)
{
    if (outage == POWER)
        bench_control(bench, on ? "power on" : "power off");
    else
        sim_wire_plug(bench->wire, on);
}

/* False once the tuning ends in fewer steps than this. */
static bool interrupt_tuning(const char *keys, int steps, enum outage outage, nanos length)
{
    struct bench *bench = settled(keys);
    const char *before = strcmp(timing(bench), "short") == 0 ? "short" : "long";

    start_tuning(bench, TARGET);
    while (steps-- > 0)
        clock_step(&bench->clock);
    bool interrupted = rig_is_busy(bench->rig);

    supply(bench, outage, false);
    bench_run(bench, length);
    if (length >= 2 * SECONDS)
        assert_int_equal(bench->facts->presence, RIG_OFFLINE);
    supply(bench, outage, true);
    bench_run(bench, 2 * SECONDS);
    assert_false(rig_is_busy(bench->rig));
    assert_in_step(bench);
    if (bench->outcome.reason == REASON_OK || bench->facts->freq != START)
        assert_int_equal(bench->facts->freq, TARGET);
    if (outage == POWER && length < 100 * MILLISECONDS)
        assert_int_equal(bench->outcome.reason, REASON_OK);
    assert_string_equal(timing(bench), before);
    finish(bench);
    return interrupted;
}

TEST(an_outage_at_any_step_leaves_the_old_or_the_new_frequency)
{
    static const nanos lengths[] = { 0, 1 * MILLISECONDS, 500 * MILLISECONDS, 2 * SECONDS };

    for (size_t kind = 0; kind < COUNT_OF(both_kinds); kind++) {
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            int steps = 0;

            while (interrupt_tuning(both_kinds[kind], steps, POWER, lengths[i]))
                interrupt_tuning(both_kinds[kind], steps++, ADAPTER, lengths[i]);
            assert_true(steps > 50);
        }
    }
}

static unsigned draw(unsigned *seed, unsigned count)
{
    return (unsigned)rand_r(seed) % count;
}

static void act_at_random(struct bench *bench, unsigned *seed)
{
    int khz = 143800 + 5 * (int)draw(seed, 880);
    char dial[32];

    switch (draw(seed, 8)) {
    case 0:
        string_format(dial, sizeof dial, "dial %d000", khz);
        bench_control(bench, dial);
        break;
    case 1:
        assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_KEY }), REASON_OK);
        break;
    case 2:
        assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_UNKEY }), REASON_OK);
        break;
    case 3:
        bench_control(bench, "power off");
        bench_run(bench, draw(seed, 3000) * MILLISECONDS);
        bench_control(bench, "power on");
        bench_run(bench, 2 * SECONDS);
        break;
    default:
        time_to_tune(bench, khz * KHZ);
    }
    bench_run(bench, draw(seed, 400000) * MICROSECONDS);
}

TEST(random_jobs_end_in_step_with_no_violation)
{
    for (unsigned run = 0; run < 20; run++) {
        struct bench *bench = settled(both_kinds[run % 2]);
        unsigned seed = run;

        for (int i = 0; i < 200; i++)
            act_at_random(bench, &seed);
        bench_run(bench, 1 * SECONDS);
        assert_in_step(bench);
        finish(bench);
    }
}

TEST(the_range_ends_on_the_step)
{
    struct config *config = simulated_config(MODEL "step = 25000");

    assert_int_equal(config->radios[0].caps.tunes.low, 143800 * KHZ);
    assert_int_equal(config->radios[0].caps.tunes.high, 148175 * KHZ);
    config_destroy(config);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(starting_reads_the_radio_and_leaves_it_alone),
        cmocka_unit_test(the_wires_carry_the_published_digits),
        cmocka_unit_test(a_tuning_takes_little_more_than_its_waits),
        cmocka_unit_test(fixed_short_timing_never_falls_back),
        cmocka_unit_test(a_tuning_falls_back_and_the_long_timing_is_kept),
        cmocka_unit_test(short_waits_that_fail_again_soon_are_given_up),
        cmocka_unit_test(the_dial_and_the_squelch_are_followed),
        cmocka_unit_test(an_unkey_does_not_wait_for_a_poll),
        cmocka_unit_test(a_tuning_can_be_withdrawn_only_while_it_waits_for_a_poll),
        cmocka_unit_test(polling_can_rest_while_keyed),
        cmocka_unit_test(every_wait_times_out_by_name),
        cmocka_unit_test(each_fault_is_named_and_outlived),
        cmocka_unit_test(a_slow_handshake_within_the_time_out_works),
        cmocka_unit_test(a_tuning_that_does_not_take_fails_and_shows_the_truth),
        cmocka_unit_test(an_outage_at_any_step_leaves_the_old_or_the_new_frequency),
        cmocka_unit_test(random_jobs_end_in_step_with_no_violation),
        cmocka_unit_test(the_range_ends_on_the_step),
    };

    log_set_level(LOG_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
