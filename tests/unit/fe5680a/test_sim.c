/* The simulator, spoken to in raw bytes. */
#include "tests/unit/support/bench.h"
#include "tests/unit/support/check.h"

#define SEND(desk, bytes) send(desk, bytes, sizeof(bytes) - 1)

struct desk {
    struct clock clock;
    struct config *config;
    struct sim_host *host;
    struct text heard;
    line_mask lines;
};

static void on_bytes(void *desk, const uint8_t *bytes, size_t count)
{
    text_add_bytes(&((struct desk *)desk)->heard, bytes, count);
}

static void on_lines(void *desk, line_mask active)
{
    ((struct desk *)desk)->lines = active;
}

static void set_up(struct desk *desk, const char *keys)
{
    static const struct sim_peer peer = { .bytes = on_bytes, .lines = on_lines };

    *desk = (struct desk){ .config = simulated_config(keys) };
    const struct radio_config *radio = &desk->config->radios[0];

    desk->host =
        sim_host_create(&desk->clock, "rb", radio->model, radio->sim_settings, &peer, desk);
}

static void tear_down(struct desk *desk)
{
    sim_host_destroy(desk->host);
    config_destroy(desk->config);
    clock_release(&desk->clock);
    text_free(&desk->heard);
}

static void run(struct desk *desk, nanos duration)
{
    clock_run_until(&desk->clock, clock_now(&desk->clock) + duration);
}

static const char *send(struct desk *desk, const char *bytes, size_t count)
{
    text_clear(&desk->heard);
    sim_host_send(desk->host, 0, (const uint8_t *)bytes, count);
    run(desk, SECONDS);
    return text_string(&desk->heard);
}

static void control(struct desk *desk, const char *line)
{
    struct outcome outcome;

    assert_true(sim_host_control(desk->host, line, &outcome));
    run(desk, MILLISECONDS);
}

TEST(it_answers_as_the_documented_unit_does)
{
    struct desk desk;

    set_up(&desk, "model = fe5680a");
    assert_string_equal(SEND(&desk, "S\r"), "R=50255057.012932Hz F=2ABB504000000000\rOK\r");
    assert_string_equal(SEND(&desk, "F=12E95A0200000000\r"), "OK\r");
    assert_int_equal(sim_host_view(desk.host).freq, INT64_C(3712500004986));
    assert_int_equal(sim_host_view(desk.host).violations, 0);
    tear_down(&desk);
}

TEST(it_counts_bad_lines_and_collisions)
{
    static const char *const lines[] = { "F=2ABB504\r", "F=2abb5040\r", "s\r", "EE\r", "S\rS\r" };
    struct desk desk;

    set_up(&desk, "model = fe5680a");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        send(&desk, lines[i], strlen(lines[i]));
        assert_int_equal(sim_host_view(desk.host).violations, i + 1);
    }
    assert_int_equal(sim_host_view(desk.host).tunings, 0);
    tear_down(&desk);
}

TEST(the_binary_kind_ignores_s_and_checks_its_frames)
{
    struct desk desk;

    set_up(&desk, "model = fe5680a\nsim_variant = binary\nsim_offset = 542845184");
    assert_string_equal(SEND(&desk, "S\r"), "");
    assert_memory_equal(SEND(&desk, "\x2D\x04\x00\x29"), "\x2D\x09\x00\x24\x20\x5B\x29\x00\x52", 9);
    assert_string_equal(SEND(&desk, "\x2E\x09\x00\x27\xFF\xFF\xFF\x42\xBD"), "");
    assert_int_equal(sim_host_view(desk.host).violations, 0);
    SEND(&desk, "\x2E\x09\x00\x27\x00\x00\x00\x42\xBD");
    assert_int_equal(sim_host_view(desk.host).violations, 1);
    assert_int_equal(sim_host_view(desk.host).freq, 10 * MHZ - 1292);
    tear_down(&desk);
}

TEST(it_warms_up_and_reads_as_locked_without_power)
{
    struct desk desk;

    set_up(&desk, "model = fe5680a\nsim_cold = yes\nsim_warm_up = 600");
    run(&desk, 599 * SECONDS);
    assert_int_equal(desk.lines, 0);
    run(&desk, 2 * SECONDS);
    assert_int_equal(desk.lines, LINE_LOCK);
    control(&desk, "warm-up 10");
    assert_int_equal(desk.lines, 0);
    control(&desk, "power off");
    assert_int_equal(desk.lines, LINE_LOCK);
    assert_int_equal(sim_host_view(desk.host).freq, 0);
    control(&desk, "power on");
    assert_int_equal(desk.lines, 0);
    control(&desk, "lock on");
    assert_int_equal(desk.lines, LINE_LOCK);
    tear_down(&desk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_answers_as_the_documented_unit_does),
        cmocka_unit_test(it_counts_bad_lines_and_collisions),
        cmocka_unit_test(the_binary_kind_ignores_s_and_checks_its_frames),
        cmocka_unit_test(it_warms_up_and_reads_as_locked_without_power),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
