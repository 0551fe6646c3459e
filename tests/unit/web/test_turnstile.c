/* Handshakes, each of which stalls the virtual clock, beside a station that sends. */
#include "daemon/net/web/turnstile.h"
#include "tests/unit/keyer/fixture.h"

#define RUBIDIUM "model = fe5680a\npoll_interval = 24 h\n"
#define EDGES 200

struct crowd {
    struct turnstile turnstile;
    struct shack *shack;
    nanos cost;
    int waiting, admitted;
};

static bool shake_hands(void *context)
{
    struct crowd *crowd = context;

    if (crowd->waiting == 0)
        return false;
    crowd->waiting--;
    crowd->admitted++;
    crowd->shack->clock.virtual_now += crowd->cost;
    return true;
}

static void gather(struct crowd *crowd, const char *radio, nanos cost, int waiting)
{
    *crowd = (struct crowd){ .shack = shack_create(radio), .cost = cost, .waiting = waiting };
    turnstile_init(&crowd->turnstile, &crowd->shack->clock, shake_hands, crowd);
    turnstile_wake(&crowd->turnstile);
}

static void disperse(struct crowd *crowd)
{
    turnstile_stop(&crowd->turnstile);
    shack_destroy(crowd->shack);
}

static void start_pattern(struct shack *shack)
{
    shack_call(shack, "start_pattern", "'hz':10140000,'script':'0.05\\n1\\n78'");
}

static nanos await_key(struct shack *shack, bool down)
{
    shack_await(shack, SECONDS, is_sounding(shack) == down);
    return shack_now(shack);
}

TEST(an_idle_station_shakes_hands_at_once_and_then_rests_three_times_as_long)
{
    struct crowd crowd;

    gather(&crowd, RUBIDIUM, 6 * MILLISECONDS, 2);
    nanos start = shack_now(crowd.shack);

    shack_await(crowd.shack, SECONDS, crowd.admitted == 1);
    assert_int_equal(shack_now(crowd.shack) - start, 6 * MILLISECONDS);
    shack_await(crowd.shack, SECONDS, crowd.admitted == 2);
    assert_int_equal(shack_now(crowd.shack) - start, 30 * MILLISECONDS);
    shack_await(crowd.shack, SECONDS, !timer_is_running(&crowd.turnstile.timer));
    disperse(&crowd);
}

TEST(endless_handshakes_move_no_edge_of_the_fastest_morse)
{
    struct crowd crowd;

    gather(&crowd, "model = ft757gx\ncat = kenwood\nptt = rts\nkey_line = dtr\n", 7 * MILLISECONDS,
           1000000);
    shack_call(crowd.shack, "send_morse", "'text':'55555555555555555555','wpm':50");
    nanos first = await_key(crowd.shack, true);
    int before = crowd.admitted;

    for (int edge = 1; edge < EDGES; edge++)
        assert_int_equal(await_key(crowd.shack, edge % 2 == 0) - first,
                         (edge / 10 * 12 + edge % 10) * 24 * MILLISECONDS);
    assert_true(crowd.admitted - before > EDGES / 2);
    disperse(&crowd);
}

TEST(endless_handshakes_move_no_edge_of_a_pattern)
{
    struct crowd crowd;

    gather(&crowd, RUBIDIUM, 7 * MILLISECONDS, 1000000);
    start_pattern(crowd.shack);
    struct clock *clock = &crowd.shack->clock;

    for (int edge = 0; edge < EDGES; edge++) {
        nanos due = clock_punctual_by(clock, NEVER);

        assert_true(due != NEVER);
        shack_await(crowd.shack, SECONDS, clock_punctual_by(clock, NEVER) != due);
        assert_int_equal(shack_now(crowd.shack), due);
    }
    assert_true(crowd.admitted > EDGES / 2);
    disperse(&crowd);
}

TEST(a_handshake_longer_than_any_gap_still_gets_its_turn)
{
    struct crowd crowd;

    gather(&crowd, RUBIDIUM, 60 * MILLISECONDS, 1);
    shack_run(crowd.shack, SECONDS);
    start_pattern(crowd.shack);
    crowd.waiting = 1;
    turnstile_wake(&crowd.turnstile);
    shack_await(crowd.shack, TURNSTILE_PATIENCE + 111 * MILLISECONDS, crowd.admitted == 2);
    disperse(&crowd);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_idle_station_shakes_hands_at_once_and_then_rests_three_times_as_long),
        cmocka_unit_test(endless_handshakes_move_no_edge_of_the_fastest_morse),
        cmocka_unit_test(endless_handshakes_move_no_edge_of_a_pattern),
        cmocka_unit_test(a_handshake_longer_than_any_gap_still_gets_its_turn),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
