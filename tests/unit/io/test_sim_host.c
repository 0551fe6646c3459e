/* The host and its wire, on a radio that echoes bytes and mirrors PTT on both common inputs. */
#include "daemon/io/log.h"
#include "daemon/io/sim_wire.h"
#include "tests/unit/support/check.h"

#define BYTE_TIME (10 * MILLISECONDS)

static struct world {
    struct clock clock;
    struct wiring wiring;
    struct wire *wire;
    struct port *port;
    struct sim_view view;
    nanos heard_at;   /* by the radio's clock */
    struct text news; /* bytes as they come; + and - for up and down */
    line_mask lines;
    int warnings;
} world;

static void *echo_create(struct port *port, const void *settings UNUSED)
{
    world.port = port;
    return must_alloc(1);
}

static struct serial_format echo_serial(const void *echo UNUSED)
{
    return (struct serial_format){ 1000, 1 };
}

static void echo_observe(const void *echo UNUSED, struct sim_view *view)
{
    *view = world.view;
}

static void echo_bytes(void *echo UNUSED, const uint8_t *bytes, size_t count)
{
    assert_int_equal(count, 1);
    world.heard_at = port_now(world.port);
    world.view.violations += bytes[0] == '!';
    port_write(world.port, bytes, count);
}

static void echo_lines(void *echo UNUSED, line_mask active)
{
    world.view.transmitting = active & LINE_PTT;
    port_set_lines(world.port, LINE_DCD | LINE_TX_SENSE, world.view.transmitting ? ~0U : 0);
}

static const struct simulator echo_simulator = {
    .create = echo_create,
    .serial = echo_serial,
    .observe = echo_observe,
    .events = { .bytes = echo_bytes, .lines = echo_lines },
};
static const struct model echo_model = { .simulator = &echo_simulator };

static void on_up(void *context UNUSED)
{
    text_add(&world.news, "+");
}

static void on_down(void *context UNUSED, const char *why UNUSED)
{
    text_add(&world.news, "-");
}

static void on_bytes(void *context UNUSED, const uint8_t *bytes, size_t count)
{
    text_add_bytes(&world.news, bytes, count);
}

static void on_lines(void *context UNUSED, line_mask active)
{
    world.lines = active;
}

static void count_warnings(enum log_level level, const char *message UNUSED)
{
    world.warnings += level == LOG_WARNING;
}

static void run(nanos duration)
{
    clock_run_until(&world.clock, world.clock.virtual_now + duration);
}

static int set_up(void **state UNUSED)
{
    static const struct wire_events events = { on_up, on_down, on_bytes, on_lines };

    world = (struct world){ .wiring = { .wired = LINE_PTT | LINE_DCD, .outputs = LINE_PTT } };
    world.wire = sim_wire_create(&world.clock, "echo", &world.wiring, &echo_model, NULL);
    world.wire->ops->open(world.wire, &events, NULL);
    assert_int_equal(world.news.length, 0);
    run(0);
    return 0;
}

static int tear_down(void **state UNUSED)
{
    world.wire->ops->destroy(world.wire);
    clock_release(&world.clock);
    text_free(&world.news);
    return 0;
}

static void transmit(const char *bytes)
{
    world.wire->ops->write(world.wire, (const uint8_t *)bytes, strlen(bytes));
}

static bool key(void)
{
    return world.wire->ops->set_lines(world.wire, LINE_PTT, LINE_PTT);
}

static void control(const char *line)
{
    struct outcome outcome;

    assert_true(sim_host_control(sim_wire_host(world.wire), line, &outcome));
}

static void expect_news(nanos after, const char *news)
{
    run(after);
    assert_string_equal(text_string(&world.news), news);
}

TEST(bytes_take_their_time_both_ways)
{
    transmit("ab");
    transmit("c");
    expect_news(2 * BYTE_TIME - 1, "+");
    expect_news(1, "+a");
    expect_news(2 * BYTE_TIME - 1, "+ab");
    expect_news(1, "+abc");
}

static nanos read_late(struct clock *clock UNUSED)
{
    return 1 * SECONDS;
}

TEST(a_late_loop_does_not_distort_the_radios_time)
{
    transmit("ab");
    world.clock.read = read_late;
    run(1 * SECONDS);
    assert_int_equal(world.heard_at, 2 * BYTE_TIME);
}

TEST(a_flood_is_bounded)
{
    for (int i = 0; i < 10000; i++)
        transmit("x");
    run(1000 * SECONDS);
    assert_in_range(world.news.length, 1000, 5000);
}

TEST(the_wrong_rate_gives_noise)
{
    world.wire->ops->set_serial(world.wire, (struct serial_format){ 9600, 1 });
    transmit("abcd");
    run(1 * SECONDS);
    assert_int_equal(world.news.length, 5);
    assert_string_not_equal(text_string(&world.news), "+abcd");
}

TEST(bytes_can_be_lost_or_added)
{
    control("lose 2");
    control("  lose-reply   3\r\n");
    transmit("abcde");
    expect_news(1 * SECONDS, "+ace");
    control("replies off");
    transmit("f");
    expect_news(1 * SECONDS, "+ace");
    control("noise 7");
    run(1 * SECONDS);
    assert_int_equal(world.news.length, 11);
}

TEST(only_wired_lines_cross_and_never_at_once)
{
    assert_true(key());
    assert_false(world.view.transmitting);
    run(1 * MILLISECONDS);
    assert_int_equal(world.lines, LINE_PTT | LINE_DCD);
}

TEST(nothing_crosses_a_cut_cable)
{
    key();
    run(1 * MILLISECONDS);
    control("cable off");
    transmit("a");
    expect_news(1 * SECONDS, "+");
    assert_false(world.view.transmitting);
    assert_int_equal(world.lines, LINE_PTT);
    control("cable on");
    run(1 * MILLISECONDS);
    assert_int_equal(world.lines, LINE_PTT | LINE_DCD);
}

TEST(unplugging_idles_the_outputs_and_is_always_reported)
{
    key();
    sim_wire_plug(world.wire, false);
    assert_false(key());
    expect_news(1 * SECONDS, "+-");
    assert_false(world.view.transmitting);
    sim_wire_plug(world.wire, true);
    expect_news(1 * SECONDS, "+-+");
    sim_wire_plug(world.wire, false);
    sim_wire_plug(world.wire, true);
    expect_news(1 * SECONDS, "+-+-+");
    assert_false(world.view.transmitting);
}

TEST(each_violation_is_logged)
{
    transmit("a!b!");
    run(1 * SECONDS);
    assert_int_equal(world.warnings, 2);
}

TEST(an_unknown_control_lists_the_known_ones)
{
    struct outcome outcome;

    assert_false(sim_host_control(sim_wire_host(world.wire), "melt now", &outcome));
    assert_contains(outcome.message, "cable, replies, lose, lose-reply, noise");
    assert_false(sim_host_control(sim_wire_host(world.wire), "lose 0", &outcome));
    assert_false(sim_host_control(sim_wire_host(world.wire), "", &outcome));
}

#define WIRED_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WIRED_TEST(bytes_take_their_time_both_ways),
        WIRED_TEST(a_late_loop_does_not_distort_the_radios_time),
        WIRED_TEST(a_flood_is_bounded),
        WIRED_TEST(the_wrong_rate_gives_noise),
        WIRED_TEST(bytes_can_be_lost_or_added),
        WIRED_TEST(only_wired_lines_cross_and_never_at_once),
        WIRED_TEST(nothing_crosses_a_cut_cable),
        WIRED_TEST(unplugging_idles_the_outputs_and_is_always_reported),
        WIRED_TEST(each_violation_is_logged),
        WIRED_TEST(an_unknown_control_lists_the_known_ones),
    };

    log_set_sink(count_warnings);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
