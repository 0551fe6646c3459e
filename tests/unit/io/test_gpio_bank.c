/* GPIO lines on a port expander with an unsound bus, on the virtual clock. This file stands in for
 * libgpiod. Like Linux's MCP23017 driver, it skips a write that changes nothing in its copy of the
 * outputs, and reports no failure of the bus. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "daemon/io/gpio.h"
#include "daemon/io/hardware.h"
#include "daemon/io/log.h"
#include "tests/unit/io/real_loop.h"

enum { PTT = 0, DCD = 1, KEY = 3, INHIBIT = 5, PINS };

static struct gpio_line {
    bool high, believed_high, busy;
    int rises;
    int edges[2];
} pins[PINS];

static bool has_edges;
static int writes_to_lose, reads_to_spoil;

static struct clock virtual_clock;
static struct wiring wiring;
static struct wire *wire;
static line_mask heard, ever_heard;
static char cause[400];
static int downs, warnings;

struct gpio_chip *gpio_chip_open(const char *path UNUSED, struct gpio_chip_info *info)
{
    *info = (struct gpio_chip_info){ .label = "mcp23017", .line_count = PINS };
    return (struct gpio_chip *)pins;
}

void gpio_chip_close(struct gpio_chip *chip UNUSED)
{
}

int gpio_chip_offset_of(struct gpio_chip *chip UNUSED, const char *line_name UNUSED)
{
    return -1;
}

void gpio_chip_holder_of(struct gpio_chip *chip UNUSED, unsigned offset UNUSED,
                         char holder[GPIO_NAME_SIZE])
{
    string_copy(holder, GPIO_NAME_SIZE, "direwolf");
}

struct gpio_line *gpio_line_request(struct gpio_chip *chip UNUSED, unsigned offset,
                                    enum gpio_use use, const char *holder UNUSED)
{
    struct gpio_line *line = &pins[offset];

    errno = line->busy ? EBUSY : ENXIO;
    if (line->busy || (use == GPIO_INPUT_WITH_EDGES && !has_edges))
        return NULL;
    if (use == GPIO_OUTPUT_LOW || use == GPIO_OUTPUT_HIGH)
        gpio_line_set(line, use == GPIO_OUTPUT_HIGH);
    assert_int_equal(pipe(line->edges), 0);
    return line;
}

void gpio_line_release(struct gpio_line *line)
{
    close(line->edges[0]);
    close(line->edges[1]);
}

bool gpio_line_set(struct gpio_line *line, bool high)
{
    if (line->believed_high == high)
        return true;
    line->believed_high = high;
    if (writes_to_lose > 0) {
        writes_to_lose--;
        return true;
    }
    line->rises += high && !line->high;
    line->high = high;
    return true;
}

int gpio_line_get(struct gpio_line *line)
{
    if (line != &pins[PTT] || reads_to_spoil == 0)
        return line->high;
    reads_to_spoil--;
    return !line->high;
}

int gpio_line_edge_fd(struct gpio_line *line)
{
    return line->edges[0];
}

static void on_up(void *context UNUSED)
{
    cause[0] = '\0';
}

static void on_down(void *context UNUSED, const char *why)
{
    downs++;
    string_copy(cause, sizeof cause, why);
}

static void on_lines(void *context UNUSED, line_mask active)
{
    heard = active;
    ever_heard |= active;
}

static void count_warning(enum log_level level, const char *message UNUSED)
{
    warnings += level == LOG_WARNING;
}

static void let_pass(nanos time)
{
    clock_run_until(&virtual_clock, clock_now(&virtual_clock) + time);
}

static void give_edge(int pin)
{
    assert_int_equal(write(pins[pin].edges[1], "e", 1), 1);
    real_turn();
}

static void key_and_unkey_losing(int writes)
{
    let_pass(SECONDS);
    wire->ops->set_lines(wire, LINE_PTT, LINE_PTT);
    let_pass(10 * SECONDS);
    assert_true(pins[PTT].high);
    writes_to_lose = writes;
    wire->ops->set_lines(wire, LINE_PTT, 0);
}

/* The lines are requested once time passes. */
static int setup(void **state)
{
    static const struct wire_events events = { .up = on_up, .down = on_down, .lines = on_lines };

    real_loop_setup(state);
    log_set_sink(count_warning);
    wiring = (struct wiring){ .chip = "/expander",
                              .wired = KEYING_LINES | LINE_DCD | LINE_INHIBIT,
                              .outputs = KEYING_LINES };
    for (int pin = 0; pin < PINS; pin++) {
        pins[pin] = (struct gpio_line){ 0 };
        wiring.pins[pin] = (struct pin){ .kind = PIN_GPIO, .gpio = { (char)('0' + pin) } };
    }
    string_copy(wiring.pins[PTT].label, sizeof wiring.pins[PTT].label, "ptt_line");
    has_edges = true;
    writes_to_lose = reads_to_spoil = downs = warnings = 0;
    heard = ever_heard = 0;
    wire = hardware_wire_create(&real.loop, &virtual_clock, "spy", &wiring);
    wire->ops->open(wire, &events, NULL);
    return 0;
}

static int teardown(void **state)
{
    wire->ops->destroy(wire);
    clock_release(&virtual_clock);
    return real_loop_teardown(state);
}

TEST(an_unkey_that_is_lost_on_the_bus_is_made_good)
{
    key_and_unkey_losing(1);
    let_pass(550 * MILLISECONDS);
    assert_false(pins[PTT].high);
    let_pass(10 * SECONDS);
    assert_int_equal(pins[PTT].rises, 1);
    assert_int_equal(warnings, 1);
    assert_int_equal(downs, 0);
}

TEST(a_line_that_stays_keyed_is_reported_once_and_idled_when_it_can_be)
{
    key_and_unkey_losing(INT32_MAX);
    let_pass(60 * SECONDS);
    assert_contains(cause, "ptt_line stays active");
    assert_int_equal(downs, 1);
    assert_int_equal(warnings, 1);
    writes_to_lose = 0;
    let_pass(2 * SECONDS);
    assert_false(pins[PTT].high);
    assert_string_equal(cause, "");
}

TEST(one_bad_reading_keys_nothing)
{
    reads_to_spoil = 1;
    let_pass(10 * SECONDS);
    assert_int_equal(reads_to_spoil, 0);
    assert_int_equal(pins[PTT].rises + warnings + downs, 0);
}

TEST(a_change_whose_edge_is_lost_is_still_heard)
{
    let_pass(SECONDS);
    pins[DCD].high = true;
    let_pass(500 * MILLISECONDS);
    assert_int_equal(heard, LINE_DCD);

    pins[DCD].high = false;
    give_edge(DCD);
    assert_int_equal(heard, 0);
    pins[DCD].high = true;
    let_pass(500 * MILLISECONDS);
    assert_int_equal(heard, LINE_DCD);
}

TEST(a_chip_without_edges_is_polled)
{
    has_edges = false;
    let_pass(SECONDS);
    for (int change = 1; change <= 4; change++) {
        pins[DCD].high = change % 2;
        let_pass(5 * MILLISECONDS);
        assert_int_equal(heard, change % 2 ? LINE_DCD : 0);
    }
}

TEST(a_trip_is_heard_though_it_ended_before_the_loop_looked)
{
    let_pass(SECONDS);
    give_edge(DCD);
    assert_int_equal(ever_heard, 0);
    give_edge(INHIBIT);
    assert_int_equal(ever_heard, LINE_INHIBIT);
    assert_int_equal(heard, 0);
}

TEST(a_key_that_was_left_down_is_idled_though_another_line_is_refused)
{
    pins[KEY].high = pins[KEY].believed_high = true;
    pins[DCD].busy = true;
    let_pass(0);
    assert_contains(cause, "line 1 of GPIO chip mcp23017 is in use by direwolf");
    assert_false(pins[KEY].high);
}

#define bank_test(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        bank_test(an_unkey_that_is_lost_on_the_bus_is_made_good),
        bank_test(a_line_that_stays_keyed_is_reported_once_and_idled_when_it_can_be),
        bank_test(one_bad_reading_keys_nothing),
        bank_test(a_change_whose_edge_is_lost_is_still_heard),
        bank_test(a_chip_without_edges_is_polled),
        bank_test(a_trip_is_heard_though_it_ended_before_the_loop_looked),
        bank_test(a_key_that_was_left_down_is_idled_though_another_line_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
