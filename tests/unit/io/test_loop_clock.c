#include "tests/unit/io/real_loop.h"

struct alarm {
    struct timer timer;
    nanos fired_at;
    int count;
};

static void ring(void *context)
{
    struct alarm *alarm = context;

    alarm->fired_at = clock_now(real.clock);
    alarm->count++;
}

static void set(struct alarm *alarm, nanos when)
{
    timer_init(&alarm->timer, real.clock, ring, alarm);
    timer_start_at(&alarm->timer, when);
}

TEST(timers_fire_in_order_and_never_early)
{
    struct alarm alarms[20] = { 0 };
    nanos last = clock_now(real.clock) + 20 * MILLISECONDS;

    for (int i = 0; i < 20; i++)
        set(&alarms[i], last - i * 700 * MICROSECONDS);
    run_until(alarms[0].count == 1);
    for (int i = 0; i < 20; i++) {
        assert_int_equal(alarms[i].count, 1);
        assert_true(alarms[i].fired_at >= alarms[i].timer.due);
        assert_true(i == 0 || alarms[i].fired_at <= alarms[i - 1].fired_at);
    }
}

TEST(a_timer_put_off_fires_at_its_new_time)
{
    struct alarm alarm = { 0 };
    nanos start = clock_now(real.clock);

    set(&alarm, start + 1 * MILLISECONDS);
    timer_start_at(&alarm.timer, start + 30 * MILLISECONDS);
    run_until(alarm.count == 1);
    assert_true(alarm.fired_at >= start + 30 * MILLISECONDS);
}

TEST(a_timer_at_time_zero_fires)
{
    struct alarm alarm = { 0 };

    set(&alarm, 0);
    real_turn();
    assert_int_equal(alarm.count, 1);
}

static void ring_again(void *context)
{
    struct alarm *alarm = context;

    alarm->count++;
    timer_start(&alarm->timer, 1);
}

TEST(a_timer_that_restarts_itself_lets_the_loop_turn)
{
    struct alarm alarm = { 0 };

    timer_init(&alarm.timer, real.clock, ring_again, &alarm);
    timer_start(&alarm.timer, 0);
    run_until(alarm.count >= 3);
    timer_stop(&alarm.timer);
    assert_int_equal(alarm.count, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        real_loop_test(timers_fire_in_order_and_never_early),
        real_loop_test(a_timer_put_off_fires_at_its_new_time),
        real_loop_test(a_timer_at_time_zero_fires),
        real_loop_test(a_timer_that_restarts_itself_lets_the_loop_turn),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
