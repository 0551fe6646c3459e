/* The simulator notices each way of breaking the protocol. */
#include "backends/fs5000/wiring.h"
#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

#define LOADED (13830 * KHZ)

struct move {
    line_mask active; /* besides RXON */
    int microseconds;
};

TEST(each_violation_is_counted)
{
    static const struct {
        const char *violation;
        struct move moves[3];
    } cases[] = {
        { "set-up", { { FS5000_F0, 100 }, { FS5000_F0 | FS5000_FC, 1000 } } },
        { "too short", { { FS5000_FC, 100 }, { 0, 1000 } } },
        { "hold time", { { FS5000_FC, 1000 }, { 0, 100 }, { FS5000_F0, 1000 } } },
        { "not decimal", { { FS5000_DATA, 1000 }, { FS5000_DATA | FS5000_FC, 1000 } } },
        { "half loaded", { { FS5000_FC, 1000 }, { 0, 1000 }, { LINE_PTT, 1000 } } },
        { "in receive", { { LINE_KEY, 1000 } } },
        { "RF was asked for during", { { LINE_PTT, 2800000 }, { KEYING_LINES, 1000 } } },
        { "transmitter was on", { { LINE_PTT, 3000000 }, { LINE_PTT | FS5000_FC, 1000 } } },
        { "came on during", { { LINE_PTT, 3000000 }, { 0, 500000 }, { LINE_PTT, 1000 } } },
        { "latched during", { { LINE_PTT, 3000000 }, { 0, 500000 }, { FS5000_FC, 1000 } } },
        { "went off under RF",
          { { LINE_PTT, 3000000 }, { KEYING_LINES, 1000 }, { LINE_KEY, 1000 } } },
        { "switched under RF",
          { { LINE_PTT, 3000000 }, { KEYING_LINES, 1000 }, { KEYING_LINES | FS5000_LPF0, 1000 } } },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bench *bench = bench_create("model = fs5000");
        struct wire *wire = bench->wire;

        bench_await_online(bench, true);
        bench_tune(bench, LOADED);
        for (size_t m = 0; m < COUNT_OF(cases[i].moves) && cases[i].moves[m].microseconds; m++) {
            wire->ops->set_lines(wire, ~FS5000_RXON, cases[i].moves[m].active);
            bench_run(bench, cases[i].moves[m].microseconds * MICROSECONDS);
        }
        assert_contains(bench_radio(bench).last_violation, cases[i].violation);
        bench_destroy(bench);
    }
}

TEST(it_emits_above_its_number_and_ignores_digits_below_its_step)
{
    struct bench *bench = bench_create("model = fs5000\nstep = 10\nsim_step = 1000");

    bench_await_online(bench, true);
    bench_tune(bench, LOADED + 990 * HZ);
    assert_int_equal(bench_radio(bench).freq, LOADED);
    bench->wire->ops->set_lines(bench->wire, LINE_PTT, LINE_PTT);
    bench_run(bench, MILLISECONDS);
    assert_int_equal(bench_radio(bench).freq, 14030 * KHZ);
    bench_destroy(bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_violation_is_counted),
        cmocka_unit_test(it_emits_above_its_number_and_ignores_digits_below_its_step),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
