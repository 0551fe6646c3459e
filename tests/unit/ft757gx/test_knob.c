/* How soon the last step of a knob spin reaches an FTPLUS 1.6 at 4800 baud. */
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define STEP_TIME (20 * MILLISECONDS)
#define POLL_CYCLE (360 * MILLISECONDS)

/* The radio is deaf until it has answered. A tuning takes effect before its echo. */
#define POLL_TIME (107 * MILLISECONDS)
#define TUNING_TIME (71 * MILLISECONDS)
#define TUNING_TO_EFFECT (35 * MILLISECONDS)

static nanos lag_of_spin(int steps, nanos phase)
{
    struct shack *shack = shack_create("model = ft757gx\ncat = kenwood");
    struct peer *knob = peer_rigctld(shack, NULL);
    int hz = 7000000;
    char line[24];

    shack_run(shack, SECONDS + phase);
    for (int step = 0; step < steps; step++) {
        shack_run(shack, STEP_TIME);
        string_format(line, sizeof line, "F %d\n", hz += 10);
        peer_send(knob, line);
    }
    nanos sent = shack_now(shack);
    shack_await(shack, SECONDS, shack_radio(shack, NULL).freq == hz * HZ);
    nanos lag = shack_now(shack) - sent;

    shack_destroy(shack);
    return lag;
}

static nanos worst_lag(int fewest_steps, int most_steps)
{
    nanos worst = 0;

    for (int steps = fewest_steps; steps <= most_steps; steps++) {
        for (nanos phase = 0; phase < POLL_CYCLE; phase += 37 * MILLISECONDS) {
            nanos lag = lag_of_spin(steps, phase + steps * 4 % 37 * MILLISECONDS);

            worst = MAX(worst, lag);
        }
    }
    return worst;
}

TEST(a_short_spin_waits_at_most_for_the_poll_on_the_wire)
{
    assert_in_range(worst_lag(1, 9), 0, POLL_TIME + TUNING_TO_EFFECT);
}

TEST(a_spin_of_under_a_second_waits_only_for_the_tuning_on_the_wire)
{
    assert_in_range(worst_lag(10, 48), 0, TUNING_TIME + TUNING_TO_EFFECT);
}

TEST(the_poll_that_a_long_spin_needs_adds_to_no_other_wait)
{
    assert_in_range(worst_lag(49, 85), 0, POLL_TIME + TUNING_TO_EFFECT);
}

TEST(a_spin_does_not_hide_the_microphone)
{
    struct shack *shack = shack_create("model = ft757gx\ncat = kenwood");
    struct peer *knob = peer_rigctld(shack, NULL);
    char line[24];

    shack_run(shack, SECONDS);
    for (int step = 0; step < 100; step++) {
        if (step == 25)
            shack_control(shack, NULL, "mox on");
        string_format(line, sizeof line, "F %d\n", 7000000 + 10 * step);
        peer_send(knob, line);
        shack_run(shack, STEP_TIME);
    }
    assert_true(cJSON_IsTrue(cJSON_GetObjectItem(shack_state(shack, NULL), "ptt")));
    shack_abandon(shack);
}

TEST(a_tuning_that_is_overtaken_during_a_realignment_is_never_sent)
{
    struct shack *shack = shack_create("model = ft757gx\ncat = ftplus");

    peer_start(shack->own, "set_freq", "'hz':7000000");
    shack_call(shack, "set_freq", "'hz':7074000");
    assert_int_equal(shack_radio(shack, NULL).freq, 7074 * KHZ);
    assert_int_equal(shack_radio(shack, NULL).tunings, 1);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_spin_waits_at_most_for_the_poll_on_the_wire),
        cmocka_unit_test(a_spin_of_under_a_second_waits_only_for_the_tuning_on_the_wire),
        cmocka_unit_test(the_poll_that_a_long_spin_needs_adds_to_no_other_wait),
        cmocka_unit_test(a_spin_does_not_hide_the_microphone),
        cmocka_unit_test(a_tuning_that_is_overtaken_during_a_realignment_is_never_sent),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
