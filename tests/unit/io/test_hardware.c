/* The hardware wire on pseudo-terminals. Modem lines and GPIO are tested in tests/vm. */
#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/io/hardware.h"
#include "daemon/io/log.h"
#include "tests/unit/io/real_loop.h"

struct user {
    struct wire *wire;
    int ups, downs;
    char why[400];
    struct text received;
};

static struct wiring wiring;
static struct user user;
static int radio; /* the far end, or -1 */
static int warnings;

static void on_up(void *context)
{
    ((struct user *)context)->ups++;
}

static void on_down(void *context, const char *why)
{
    struct user *self = context;

    self->downs++;
    string_copy(self->why, sizeof self->why, why);
}

static void on_bytes(void *context, const uint8_t *bytes, size_t count)
{
    text_add_bytes(&((struct user *)context)->received, bytes, count);
}

static void count_warning(enum log_level level, const char *message UNUSED)
{
    warnings += level == LOG_WARNING;
}

static void start(struct user *self)
{
    static const struct wire_events events = { .up = on_up, .down = on_down, .bytes = on_bytes };

    *self = (struct user){ .wire = hardware_wire_create(&real.loop, real.clock, "hf", &wiring) };
    self->wire->ops->open(self->wire, &events, self);
    assert_int_equal(self->ups + self->downs, 0);
    run_until(self->ups + self->downs > 0);
}

static void stop(struct user *self)
{
    self->wire->ops->destroy(self->wire);
    text_free(&self->received);
}

static void plug(void)
{
    radio = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(radio >= 0);
    assert_int_equal(unlockpt(radio), 0);
    assert_int_equal(symlink(ptsname(radio), wiring.device), 0);
}

static void unplug(void)
{
    unlink(wiring.device);
    if (radio >= 0)
        close(radio);
    radio = -1;
}

static void set_flag(void *flag)
{
    *(bool *)flag = true;
}

/* Returns how often the loop woke. */
static int let_pass(nanos time)
{
    struct timer timer;
    bool passed = false;
    int turns = 0;

    timer_init(&timer, real.clock, set_flag, &passed);
    for (timer_start(&timer, time); !passed; turns++)
        real_turn();
    return turns;
}

static int setup(void **state)
{
    real_loop_setup(state);
    wiring = (struct wiring){ .serial = { 4800, 2 } };
    string_copy(wiring.device, sizeof wiring.device, real_path("port"));
    radio = -1;
    warnings = 0;
    log_set_sink(count_warning);
    return 0;
}

static int teardown(void **state)
{
    stop(&user);
    unplug();
    return real_loop_teardown(state);
}

TEST(every_byte_value_crosses_both_ways)
{
    uint8_t all[256], back[256];
    struct termios modes;

    for (size_t i = 0; i < sizeof all; i++)
        all[i] = (uint8_t)i;
    plug();
    start(&user);
    assert_int_equal(write(radio, all, sizeof all), sizeof all);
    run_until(user.received.length >= sizeof all);
    assert_memory_equal(user.received.data, all, sizeof all);

    user.wire->ops->write(user.wire, all, sizeof all);
    for (size_t i = 0; i < sizeof back; i++)
        assert_int_equal(read(radio, &back[i], 1), 1);
    assert_memory_equal(back, all, sizeof all);
    assert_int_equal(tcgetattr(radio, &modes), 0);
    assert_int_equal(cfgetospeed(&modes), B4800);
}

TEST(input_from_before_the_open_is_dropped)
{
    plug();
    int holder = open(wiring.device, O_RDWR | O_NOCTTY);
    assert_int_equal(write(radio, "old\n", 4), 4);
    assert_int_equal(poll(&(struct pollfd){ .fd = holder, .events = POLLIN }, 1, -1), 1);
    start(&user);
    assert_int_equal(write(radio, "new", 3), 3);
    run_until(user.received.length >= 3);
    assert_string_equal(user.received.data, "new");
    close(holder);
}

TEST(an_absent_port_is_reported_once_and_found_later)
{
    start(&user);
    assert_contains(user.why, wiring.device);
    assert_contains(user.why, "plug it in");
    assert_true(let_pass(600 * MILLISECONDS) < 20);
    assert_int_equal(user.downs, 1);
    plug();
    run_until(user.ups == 1);
}

TEST(a_lost_port_is_reopened_without_spinning)
{
    plug();
    start(&user);
    unplug();
    user.wire->ops->write(user.wire, (const uint8_t *)"x", 1);
    assert_int_equal(user.downs, 0);
    run_until(user.downs == 1);
    assert_contains(user.why, "lost");
    assert_true(let_pass(300 * MILLISECONDS) < 20);
    plug();
    run_until(user.ups == 2);
    unplug();
    run_until(strstr(user.why, "unplugged"));
}

TEST(a_port_has_one_user_at_a_time)
{
    struct user first;

    plug();
    start(&first);
    start(&user);
    assert_int_equal(user.ups, 0);
    assert_contains(user.why, "another");
    assert_int_equal(first.downs, 0);
    stop(&first);
    run_until(user.ups == 1);
}

TEST(a_far_end_that_never_reads_cannot_block_the_loop)
{
    const uint8_t block[1024] = { 0 };

    plug();
    start(&user);
    for (int i = 0; i < 1000; i++)
        user.wire->ops->write(user.wire, block, sizeof block);
    run_until(user.downs == 1);
    assert_contains(user.why, "stopped taking bytes");
}

TEST(rts_on_a_pseudo_terminal_stays_idle_with_one_warning)
{
    wiring.pins[0].kind = PIN_RTS;
    wiring.wired = wiring.outputs = LINE_PTT;
    plug();
    start(&user);
    assert_int_equal(user.ups, 1);
    assert_true(user.wire->ops->set_lines(user.wire, LINE_PTT, 0));
    assert_false(user.wire->ops->set_lines(user.wire, LINE_PTT, LINE_PTT));
    assert_true(user.wire->ops->set_lines(user.wire, MODEL_LINE(0), MODEL_LINE(0)));
    assert_int_equal(user.wire->ops->read_lines(user.wire), 0);
    unplug();
    run_until(user.downs > 0);
    plug();
    run_until(user.ups == 2);
    assert_int_equal(warnings, 1);
}

TEST(a_folder_is_neither_a_port_nor_a_chip)
{
    string_copy(wiring.device, sizeof wiring.device, real.folder);
    start(&user);
    assert_contains(user.why, "not a serial port");
    stop(&user);

    wiring = (struct wiring){ .pins[0] = { .kind = PIN_GPIO, .gpio = "17" },
                              .wired = LINE_PTT,
                              .outputs = LINE_PTT };
    string_copy(wiring.chip, sizeof wiring.chip, real.folder);
    start(&user);
    assert_contains(user.why, "not a GPIO chip");
    assert_false(user.wire->ops->set_lines(user.wire, LINE_PTT, LINE_PTT));
}

#define wire_test(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        wire_test(every_byte_value_crosses_both_ways),
        wire_test(input_from_before_the_open_is_dropped),
        wire_test(an_absent_port_is_reported_once_and_found_later),
        wire_test(a_lost_port_is_reopened_without_spinning),
        wire_test(a_port_has_one_user_at_a_time),
        wire_test(a_far_end_that_never_reads_cannot_block_the_loop),
        wire_test(rts_on_a_pseudo_terminal_stays_idle_with_one_warning),
        wire_test(a_folder_is_neither_a_port_nor_a_chip),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
