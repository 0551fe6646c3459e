/* When WSPR is sent, and when it waits. */
#include "protocol/pattern/wspr.h"
#include "tests/unit/pattern/fixture.h"

#define WORD_TIME_MAX (20 * MILLISECONDS)

/* Runs to the start of the next message, checks that it is on time, and returns its slot. */
static int64_t await_message(struct shack *shack)
{
    shack_await(shack, WSPR_SLOT, shack_radio(shack, NULL).freq == 0);
    shack_await(shack, 10 * WSPR_SLOT, shack_radio(shack, NULL).freq != 0);
    nanos utc = clock_utc(&shack->clock, NULL);

    assert_in_range(utc % WSPR_SLOT, SECONDS, SECONDS + WORD_TIME_MAX);
    return utc / WSPR_SLOT;
}

static const char *reason(struct shack *shack)
{
    return json_text_at(shack_state(shack, NULL), "pattern.reason");
}

TEST(the_duty_cycle_is_kept)
{
    static const int slots[] = { 1, 3, 6, 8, 11 };
    struct shack *shack = shack_create(SELDOM_POLLED);

    shack->clock.utc_offset = 37 * SECONDS;
    assert_int_equal(json_number_at(shack_call(shack, "start_wspr", WSPR_MESSAGE ",'duty':40"),
                                    "pattern.next_at"),
                     121);
    for (size_t i = 0; i < COUNT_OF(slots); i++)
        assert_int_equal(await_message(shack), slots[i]);
    shack_destroy(shack);
}

TEST(a_step_of_the_clock_moves_the_next_message_but_not_this_one)
{
    struct shack *shack = shack_create(SELDOM_POLLED);

    shack_call(shack, "start_wspr", WSPR_MESSAGE ",'duty':100");
    await_message(shack);
    nanos start = shack_now(shack);

    shack->clock.utc_offset += 86425 * SECONDS;
    shack_await(shack, WSPR_SLOT, shack_radio(shack, NULL).freq == 0);
    assert_int_equal(shack_now(shack) - start, WSPR_SYMBOLS * WSPR_SYMBOL_TIME);
    shack_run(shack, 5 * SECONDS);
    shack->clock.utc_offset -= 3610 * SECONDS;
    await_message(shack);
    shack_destroy(shack);
}

TEST(it_waits_for_the_clock_and_the_lock_and_says_why)
{
    struct shack *shack = shack_create(SELDOM_POLLED);

    shack->clock.utc_unsynchronised = true;
    shack_call(shack, "start_wspr", WSPR_MESSAGE ",'duty':100");
    shack_run(shack, 130 * SECONDS);
    assert_contains(reason(shack), "not synchronised");
    assert_int_equal(shack_radio(shack, NULL).tunings, 1);
    shack->clock.utc_unsynchronised = false;
    await_message(shack);
    shack_control(shack, NULL, "lock off");
    shack_run(shack, SECONDS);
    assert_contains(reason(shack), "unlocked");
    assert_output(shack, 0);
    shack_control(shack, NULL, "lock on");
    await_message(shack);
    shack_destroy(shack);
}

TEST(the_clock_can_be_overridden_and_a_dial_frequency_is_refused)
{
    struct shack *shack = shack_create(SELDOM_POLLED);

    shack->clock.utc_unsynchronised = true;
    assert_contains(peer_refused(shack->own, "start_wspr",
                                 "'call':'K1ABC','locator':'FN42','dbm':0,'hz':10138700",
                                 "invalid"),
                    "10.1402 MHz");
    shack_call(shack, "start_wspr", WSPR_MESSAGE ",'ignore_clock':true");
    await_message(shack);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_duty_cycle_is_kept),
        cmocka_unit_test(a_step_of_the_clock_moves_the_next_message_but_not_this_one),
        cmocka_unit_test(it_waits_for_the_clock_and_the_lock_and_says_why),
        cmocka_unit_test(the_clock_can_be_overridden_and_a_dial_frequency_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
