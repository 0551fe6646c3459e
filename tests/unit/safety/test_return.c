/* A radio that has been away is back within 2 s, whenever it returns, and is not hammered. */
#include "daemon/io/log.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define PROMISE (2 * SECONDS)
/* A real wire looks for its devices this often; the simulated one finds them at once. */
#define LOOK_INTERVAL (250 * MILLISECONDS)

static const char *const radios[] = {
    "model = ft757gx\ncat = yaesu",
    "model = ft757gx\ncat = ftplus\nfirmware = 1.3",
    "model = ft757gx\ncat = ftplus",
    "model = ft757gx\ncat = kenwood\nfirmware = 1.3",
    "model = ft757gx\ncat = kenwood",
    "model = ft757gx\ncat = kenwood\nbaud = 1200",
    "model = ic255a",
    "model = fs5000",
    "model = fe5680a",
    "model = fe5680a\nsim_variant = binary",
};

static void set_plug(struct shack *shack, bool on)
{
    sim_wire_plug(shack_wire(shack, NULL), on);
}

static void set_cable(struct shack *shack, bool on)
{
    shack_control(shack, NULL, on ? "cable on" : "cable off");
}

static void set_power(struct shack *shack, bool on)
{
    shack_control(shack, NULL, on ? "power on" : "power off");
}

static bool is_online(const struct shack *shack)
{
    struct radio_state state;

    radio_view(station_radios(shack->station)[0], NULL, &state);
    return state.online;
}

static nanos time_to_return(struct shack *shack, void (*set)(struct shack *, bool), nanos away)
{
    nanos back = shack_now(shack) + away;
    int wakings = 0;

    set(shack, false);
    for (; clock_next_due(&shack->clock) < back; wakings++)
        clock_step(&shack->clock);
    assert_in_range(wakings, 0, 200 * (away / SECONDS));
    clock_run_until(&shack->clock, back);
    set(shack, true);
    shack_await(shack, 60 * SECONDS, is_online(shack));
    return shack_now(shack) - back;
}

static void check_return(void (*set)(struct shack *, bool), nanos limit)
{
    bool late = false;

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_create(radios[i]);
        nanos slowest = 0;

        for (nanos away = 8 * SECONDS; away < 14 * SECONDS; away += 170 * MILLISECONDS) {
            nanos took = time_to_return(shack, set, away);

            slowest = MAX(slowest, took);
            shack_run(shack, SECONDS);
        }
        if (slowest > limit)
            print_error("back after %d ms:\n%s\n", (int)(slowest / MILLISECONDS), radios[i]);
        late |= slowest > limit;
        shack_abandon(shack);
    }
    assert_false(late);
}

TEST(after_its_adapter_was_unplugged)
{
    check_return(set_plug, PROMISE - LOOK_INTERVAL);
}

TEST(after_its_cable_was_pulled)
{
    check_return(set_cable, PROMISE);
}

TEST(after_it_was_switched_off)
{
    check_return(set_power, PROMISE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_its_adapter_was_unplugged),
        cmocka_unit_test(after_its_cable_was_pulled),
        cmocka_unit_test(after_it_was_switched_off),
    };

    log_set_level(LOG_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
