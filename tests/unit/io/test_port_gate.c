/* How often a port that fails is opened. The wire is on the virtual clock, and this file stands in
 * for libserialport's open and for the kernel's list of locks. */
#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "daemon/io/hardware.h"
#include "daemon/io/lock_holder.h"
#include "tests/unit/io/real_loop.h"

static struct clock virtual_clock;
static struct wiring wiring;
static struct wire *wire;
static char cause[400];

static int open_error; /* 0: the port is a pseudo-terminal, whose RTS cannot be set */
static int master, port_fd, opens;
static pthread_t loop_thread;
static atomic_bool locked;
static atomic_int searches_on_loop, searches_off_loop;

enum sp_return sp_get_port_by_name(const char *name UNUSED, struct sp_port **port)
{
    *port = (struct sp_port *)&port_fd;
    return SP_OK;
}

enum sp_return sp_open(struct sp_port *port UNUSED, enum sp_mode flags UNUSED)
{
    opens++;
    port_fd = -1;
    if (!open_error) {
        master = posix_openpt(O_RDWR | O_NOCTTY);
        assert_int_equal(unlockpt(master), 0);
        port_fd = open(ptsname(master), O_RDWR | O_NOCTTY);
    }
    errno = open_error;
    return open_error ? SP_ERR_FAIL : SP_OK;
}

enum sp_return sp_get_port_handle(const struct sp_port *port UNUSED, void *result_ptr)
{
    *(int *)result_ptr = port_fd;
    return SP_OK;
}

enum sp_return sp_close(struct sp_port *port UNUSED)
{
    return close(port_fd) == 0 && close(master) == 0 ? SP_OK : SP_ERR_FAIL;
}

void sp_free_port(struct sp_port *port UNUSED)
{
}

bool lock_holder_find(const struct stat *file UNUSED, char holder[LOCK_HOLDER_SIZE])
{
    if (pthread_equal(pthread_self(), loop_thread))
        searches_on_loop++;
    else
        searches_off_loop++;
    string_copy(holder, LOCK_HOLDER_SIZE, "fldigi");
    return locked;
}

static void on_up(void *context UNUSED)
{
    cause[0] = '\0';
}

static void on_down(void *context UNUSED, const char *why)
{
    string_copy(cause, sizeof cause, why);
}

static void plug(const char *node)
{
    unlink(wiring.device);
    assert_int_equal(symlink(node, wiring.device), 0);
}

static void unkey(void)
{
    wire->ops->set_lines(wire, LINE_PTT, 0);
}

static void step(void)
{
    clock_run_until(&virtual_clock, clock_now(&virtual_clock) + 50 * MILLISECONDS);
    uv_run(&real.loop, UV_RUN_NOWAIT);
}

static void let_pass(nanos time)
{
    for (nanos end = clock_now(&virtual_clock) + time; clock_now(&virtual_clock) < end;)
        step();
}

static int setup(void **state)
{
    static const struct wire_events events = { .up = on_up, .down = on_down };

    real_loop_setup(state);
    wiring = (struct wiring){ .pins[0].kind = PIN_RTS, .wired = LINE_PTT, .outputs = LINE_PTT };
    string_copy(wiring.device, sizeof wiring.device, real_path("port"));
    plug("/dev/null");
    loop_thread = pthread_self();
    open_error = opens = 0;
    searches_on_loop = 0;
    searches_off_loop = 0;
    locked = false;
    wire = hardware_wire_create(&real.loop, &virtual_clock, "hf", &wiring);
    wire->ops->open(wire, &events, NULL);
    return 0;
}

static int teardown(void **state)
{
    wire->ops->destroy(wire);
    clock_release(&virtual_clock);
    return real_loop_teardown(state);
}

TEST(an_adapter_that_fails_inside_the_open_is_seldom_pulsed)
{
    open_error = EIO;
    let_pass(300 * SECONDS);
    assert_contains(cause, "Input/output error");
    assert_in_range(opens, 7, 9);
}

TEST(so_is_one_that_is_lost_as_soon_as_it_is_used)
{
    for (int i = 0; i < 300 * 20; i++) {
        step();
        unkey();
    }
    assert_contains(cause, "lost");
    assert_in_range(opens, 7, 9);
}

TEST(a_replug_ends_the_pause)
{
    open_error = EIO;
    let_pass(30 * SECONDS);
    open_error = 0;
    plug("/dev/zero");
    let_pass(300 * MILLISECONDS);
    assert_string_equal(cause, "");
}

TEST(a_port_that_has_worked_is_reopened_at_once)
{
    for (int losses = 0; losses < 6; losses++) {
        let_pass(3 * SECONDS);
        unkey();
        let_pass(400 * MILLISECONDS);
        assert_int_equal(opens, losses + 2);
    }
}

TEST(the_loop_searches_the_locks_only_once_however_long_the_port_is_refused)
{
    locked = true;
    while (searches_off_loop < 3)
        step();
    assert_contains(cause, "in use by fldigi");
    assert_int_equal(opens, 0);

    open_error = EACCES;
    locked = false;
    while (opens < 3)
        step();
    open_error = 0;
    while (cause[0])
        step();
    assert_int_equal(searches_on_loop, 1);
}

#define gate_test(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        gate_test(an_adapter_that_fails_inside_the_open_is_seldom_pulsed),
        gate_test(so_is_one_that_is_lost_as_soon_as_it_is_used),
        gate_test(a_replug_ends_the_pause),
        gate_test(a_port_that_has_worked_is_reopened_at_once),
        gate_test(the_loop_searches_the_locks_only_once_however_long_the_port_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
