#include "daemon/io/clock.h"
#include "tests/unit/support/check.h"

#define TIMERS 200

struct alarm {
    struct timer timer;
    nanos due; /* NEVER while it should not fire */
    int started;
};

static nanos last_due;
static int last_started;

static void ring(void *context)
{
    struct alarm *alarm = context;

    assert_int_equal(clock_now(alarm->timer.clock), alarm->due);
    assert_true(alarm->due > last_due || alarm->started > last_started);
    assert_false(timer_is_running(&alarm->timer));
    last_due = alarm->due;
    last_started = alarm->started;
    alarm->due = NEVER;
}

TEST(timers_fire_on_time_and_in_order_however_they_are_moved)
{
    static struct alarm alarms[TIMERS];
    struct clock clock = { 0 };
    unsigned seed = 1;

    for (size_t i = 0; i < TIMERS; i++) {
        timer_init(&alarms[i].timer, &clock, ring, &alarms[i]);
        alarms[i].due = NEVER;
    }
    for (int i = 1; i <= 20000; i++) {
        struct alarm *alarm = &alarms[rand_r(&seed) % TIMERS];

        alarm->due = rand_r(&seed) % 4 ? clock_now(&clock) + rand_r(&seed) % 50 : NEVER;
        alarm->started = i;
        timer_start_at(&alarm->timer, alarm->due);
        if (i % 100 == 0)
            clock_run_until(&clock, clock_now(&clock) + 10);
    }
    clock_run_until(&clock, clock_now(&clock) + 50);
    for (size_t i = 0; i < TIMERS; i++)
        assert_int_equal(alarms[i].due, NEVER);
    assert_false(clock_step(&clock));
    clock_release(&clock);
}

static void repeat(void *timer)
{
    timer_start(timer, 10);
}

TEST(a_timer_may_restart_itself_and_the_clock_stops_at_the_limit)
{
    struct clock clock = { 0 };
    struct timer timer;

    timer_init(&timer, &clock, repeat, &timer);
    timer_start(&timer, 10);
    clock_run_until(&clock, 95);
    assert_int_equal(clock_now(&clock), 95);
    assert_int_equal(clock_next_due(&clock), 100);
    timer_stop(&timer);
    assert_int_equal(clock_next_due(&clock), NEVER);
    clock_release(&clock);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timers_fire_on_time_and_in_order_however_they_are_moved),
        cmocka_unit_test(a_timer_may_restart_itself_and_the_clock_stops_at_the_limit),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
