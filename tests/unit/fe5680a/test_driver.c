/* The driver against its simulator: kinds of unit, faults, and the timing that patterns need. */
#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

#define UNIT "model = fe5680a\n"
#define FACTORY_FREQ INT64_C(8388608130600)
#define NEAR_10_MHZ INT64_C(9999999999404)
#define WORD_ON_WIRE serial_time((struct serial_format){ 9600, 1 }, 11)

static const char *const kinds[] = {
    UNIT,
    UNIT "sim_ok = no",
    UNIT "sim_echo = yes\nsim_line_end = crlf",
    UNIT "sim_line_end = lf\nsim_low_digits = yes\nsim_reply_delay = 18",
};

static struct bench *start(const char *keys)
{
    struct bench *bench = bench_create(keys);

    assert_true(bench_await_online(bench, true) < 2 * SECONDS);
    return bench;
}

static void finish(struct bench *bench)
{
    assert_string_equal(bench_radio(bench).last_violation, "");
    bench_destroy(bench);
}

static bool power_lost(const struct bench *bench)
{
    return details_get(&bench->facts->details, "power_lost")->number;
}

static enum reason store_default(struct bench *bench)
{
    const struct caps *caps = &bench->config->radios[0].caps;

    return bench_do(bench, (struct job){ .kind = JOB_FUNCTION,
                                         .function = caps_find_function(caps, "store_default") });
}

TEST(every_kind_of_programmable_unit_is_tuned_and_stored)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct bench *bench = start(kinds[i]);

        assert_int_equal(bench->facts->freq, FACTORY_FREQ);
        assert_int_equal(bench_tune(bench, 10 * MHZ), REASON_OK);
        assert_int_equal(bench->facts->freq, NEAR_10_MHZ);
        assert_int_equal(store_default(bench), REASON_OK);
        assert_int_equal(bench_do(bench, (struct job){ .kind = JOB_UNKEY }), REASON_OK);
        bench_control(bench, "power off");
        bench_control(bench, "power on");
        bench_run(bench, 5 * SECONDS);
        assert_int_equal(bench_radio(bench).freq, NEAR_10_MHZ);
        assert_int_equal(bench_radio(bench).tunings, 1);
        finish(bench);
    }
}

TEST(it_reports_what_units_with_other_references_really_make)
{
    for (int64_t i = 0; i < 40; i++) {
        freq_t reference = 50255000 * HZ + i * 2718281828;
        freq_t wanted = i * INT64_C(499999123457);
        char keys[80];

        string_format(keys, sizeof keys, UNIT "sim_reference = %s Hz", freq_in_hz(reference).text);
        struct bench *bench = start(keys);

        assert_int_equal(bench_tune(bench, wanted), REASON_OK);
        assert_int_equal(bench->facts->freq, bench_radio(bench).freq);
        assert_true(llabs(bench->facts->freq - wanted) <= (reference >> 33) + 1);
        finish(bench);
    }
}

/* Runs a pattern, and checks that every word after the first reaches the unit with no wait. */
static void run_edges(struct bench *bench, nanos element, int count)
{
    nanos due = clock_now(&bench->clock);

    for (int edge = 0; edge < count && bench->facts->presence == RIG_ONLINE; edge++) {
        struct job job = { .kind = JOB_TUNE, .freq = MHZ + edge * HZ, .next_due = due + element };

        if (edge == 0)
            job.next_due += SECONDS;
        bench_do(bench, job);
        if (edge > 0 && bench->outcome.reason == REASON_OK)
            assert_int_equal(clock_now(&bench->clock), due + WORD_ON_WIRE);
        due = job.next_due;
        clock_run_until(&bench->clock, due);
    }
}

TEST(no_poll_delays_an_edge)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct bench *bench = start(kinds[i]);
        nanos element = bench->config->radios[0].caps.shortest_element;

        assert_int_equal(element, 40 * MILLISECONDS);
        for (; element < 2 * SECONDS; element = element * 3 / 2) {
            unsigned before = bench_radio(bench).tunings;

            run_edges(bench, element, 30);
            assert_int_equal(bench_radio(bench).tunings, before + 30);
            assert_int_equal(bench_radio(bench).freq, bench->facts->freq);
        }
        assert_false(power_lost(bench));
        finish(bench);
    }
}

TEST(silence_is_noticed_during_a_pattern)
{
    static const struct {
        const char *keys;
        nanos element;
    } rows[] = { { UNIT, 50 * MILLISECONDS }, { UNIT "sim_ok = no", 683 * MILLISECONDS } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = start(rows[i].keys);
        nanos element = rows[i].element;

        run_edges(bench, element, 5);
        bench_control(bench, "power off");
        for (nanos due = clock_now(&bench->clock), end = due + 4 * SECONDS; due < end;) {
            due += element;
            bench_do(bench, (struct job){ .kind = JOB_TUNE, .freq = MHZ, .next_due = due });
            clock_run_until(&bench->clock, due);
        }
        assert_int_equal(bench->facts->presence, RIG_OFFLINE);
        bench_control(bench, "power on");
        assert_true(bench_await_online(bench, true) < 2 * SECONDS);
        assert_true(power_lost(bench));
        finish(bench);
    }
}

TEST(polls_resume_when_a_promised_edge_never_comes)
{
    struct bench *bench = start(UNIT);

    run_edges(bench, 50 * MILLISECONDS, 5);
    bench_control(bench, "power off");
    assert_true(bench_await_online(bench, false) < 3 * SECONDS);
    finish(bench);
}

TEST(a_byte_lost_from_a_reply_is_never_believed)
{
    for (int byte = 1; byte <= 42; byte++) {
        struct bench *bench = bench_create(UNIT);
        char control[24];

        string_format(control, sizeof control, "lose-reply %d", byte);
        bench_control(bench, control);
        bench_await_online(bench, true);
        assert_int_equal(bench->facts->freq, FACTORY_FREQ);
        bench_control(bench, control);
        for (int i = 0; i < 200; i++) {
            bench_run(bench, 10 * MILLISECONDS);
            assert_int_equal(bench->facts->presence, RIG_ONLINE);
            assert_int_equal(bench->facts->freq, FACTORY_FREQ);
        }
        assert_false(power_lost(bench));
        finish(bench);
    }
}

TEST(a_word_that_loses_a_byte_is_sent_again)
{
    for (int byte = 1; byte <= 13; byte++) {
        struct bench *bench = start(UNIT);
        char control[24];

        string_format(control, sizeof control, "lose %d", byte);
        bench_control(bench, control);
        bench_control(bench, "noise 9");
        assert_int_equal(bench_tune(bench, 10 * MHZ), REASON_OK);
        assert_int_equal(bench_radio(bench).freq, NEAR_10_MHZ);
        assert_false(power_lost(bench));
        bench_destroy(bench);
    }
}

TEST(a_unit_that_keeps_its_word_fails_the_tuning)
{
    struct bench *bench = start(UNIT);

    bench_control(bench, "ignore-writes on");
    assert_int_equal(bench_tune(bench, 10 * MHZ), REASON_RADIO_FAULT);
    assert_contains(bench->outcome.message, "should have 32F0AD7C but reports 2ABB5040");
    assert_int_equal(bench->facts->freq, FACTORY_FREQ);
    assert_false(power_lost(bench));
    assert_null(details_get(&bench->facts->details, "stored_word"));
    finish(bench);
}

TEST(silence_in_a_tuning_fails_it_and_is_no_loss_of_power)
{
    struct bench *bench = start(UNIT);

    bench_control(bench, "replies off");
    assert_int_equal(bench_tune(bench, 10 * MHZ), REASON_TIMEOUT);
    assert_int_equal(bench->facts->presence, RIG_OFFLINE);
    bench_run(bench, 20 * SECONDS);
    bench_control(bench, "replies on");
    assert_true(bench_await_online(bench, true) < 2 * SECONDS);
    assert_int_equal(bench->facts->freq, NEAR_10_MHZ);
    assert_false(power_lost(bench));
    finish(bench);
}

TEST(power_lost_while_the_adapter_was_out_is_noticed)
{
    struct bench *bench = start(UNIT);

    bench_tune(bench, 10 * MHZ);
    sim_wire_plug(bench->wire, false);
    bench_await_online(bench, false);
    bench_control(bench, "power off");
    bench_control(bench, "power on");
    sim_wire_plug(bench->wire, true);
    bench_await_online(bench, true);
    assert_true(power_lost(bench));
    finish(bench);
}

TEST(a_unit_of_either_kind_is_found_when_it_comes_late)
{
    static const char *const variants[] = { "programmable", "binary" };

    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        char keys[80];

        string_format(keys, sizeof keys, UNIT "sim_variant = %s", variants[i]);
        struct bench *bench = bench_create(keys);

        bench_control(bench, "power off");
        assert_true(bench_await_online(bench, false) < 2 * SECONDS);
        bench_run(bench, 5 * SECONDS);
        bench_control(bench, "power on");
        assert_true(bench_await_online(bench, true) < 2 * SECONDS);
        assert_string_equal(details_get(&bench->facts->details, "variant")->text, variants[i]);
        finish(bench);
    }
}

TEST(a_variant_that_is_named_is_the_only_one_tried)
{
    struct bench *bench = bench_create(UNIT "variant = programmable\nsim_variant = binary");

    bench_run(bench, 20 * SECONDS);
    assert_int_equal(bench->facts->presence, RIG_OFFLINE);
    finish(bench);
    finish(start(UNIT "variant = binary"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_programmable_unit_is_tuned_and_stored),
        cmocka_unit_test(it_reports_what_units_with_other_references_really_make),
        cmocka_unit_test(no_poll_delays_an_edge),
        cmocka_unit_test(silence_is_noticed_during_a_pattern),
        cmocka_unit_test(polls_resume_when_a_promised_edge_never_comes),
        cmocka_unit_test(a_byte_lost_from_a_reply_is_never_believed),
        cmocka_unit_test(a_word_that_loses_a_byte_is_sent_again),
        cmocka_unit_test(a_unit_that_keeps_its_word_fails_the_tuning),
        cmocka_unit_test(silence_in_a_tuning_fails_it_and_is_no_loss_of_power),
        cmocka_unit_test(power_lost_while_the_adapter_was_out_is_noticed),
        cmocka_unit_test(a_unit_of_either_kind_is_found_when_it_comes_late),
        cmocka_unit_test(a_variant_that_is_named_is_the_only_one_tried),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
