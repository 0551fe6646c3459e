/* What real pins can do and the simulated wire does not: lose edges, and read inputs one by one. */
#include "backends/ic255a/bus.h"
#include "backends/ic255a/wiring.h"
#include "tests/unit/support/check.h"

struct pins {
    struct port port;
    line_mask outputs;
    int strobes;
    bool data_is_stale;
};

static nanos pins_now(struct port *port UNUSED)
{
    return 0;
}

static void pins_set_deadline(struct port *port UNUSED, nanos when UNUSED)
{
}

static void pins_set(struct port *port, line_mask which, line_mask active)
{
    struct pins *pins = CONTAINER_OF(port, struct pins, port);

    /* A strobe shares its call with no other line, or their order would be left to chance. */
    assert_true(which == IC255A_DATA_OUT || which == IC255A_DBC || which == IC255A_RT);
    if (active & IC255A_RT) {
        pins->strobes++;
        pins->data_is_stale = true;
    }
    pins->outputs = (pins->outputs & ~which) | active;
}

/* DV follows RT at once, but the first reading to show it has missed the digit. */
static line_mask pins_read(struct port *port)
{
    static const line_mask answer[] = { 0xC, 6, 5, 2, 0 };
    struct pins *pins = CONTAINER_OF(port, struct pins, port);
    bool stale = pins->data_is_stale;

    pins->data_is_stale = false;
    if (!(pins->outputs & IC255A_RT))
        return pins->outputs;
    return pins->outputs | IC255A_DV | (stale ? 0 : answer[pins->strobes - 1] * IC255A_DB1_IN);
}

static void check_read(int edges_before_each_deadline)
{
    static const struct port_ops ops = { .now = pins_now,
                                         .set_lines = pins_set,
                                         .read_lines = pins_read,
                                         .set_deadline = pins_set_deadline };
    struct pins pins = { .port = { &ops } };
    struct bus bus = { .port = &pins.port, .direction = BUS_READ };
    enum bus_progress progress = BUS_UNDER_WAY;

    ic255a_bus_begin(&bus);
    for (int i = 1; i < 100 && progress == BUS_UNDER_WAY; i++) {
        bool edge = i % (edges_before_each_deadline + 1) != 0;

        progress = ic255a_bus_step(&bus, edge ? BUS_LINES_CHANGED : BUS_DEADLINE);
    }
    assert_int_equal(progress, BUS_DONE);
    assert_memory_equal(bus.digits, "\6\5\2\0", BUS_DIGITS);
    assert_int_equal(pins.outputs, 0);
}

TEST(a_read_survives_the_loss_of_every_edge)
{
    check_read(0);
}

TEST(a_read_survives_repeated_edges)
{
    check_read(3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_read_survives_the_loss_of_every_edge),
        cmocka_unit_test(a_read_survives_repeated_edges),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
