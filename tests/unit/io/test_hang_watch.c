/* Each case is a child process with a real loop, since the watch ends the process. */
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/io/failsafe.h"
#include "daemon/io/hang_watch.h"
#include "tests/unit/support/check.h"

#define TIMEOUT (500 * MILLISECONDS)
#define PATIENCE_S 60

static void on_timer(uv_timer_t *timer)
{
    uv_stop(timer->loop);
}

static void turn_for(nanos duration)
{
    static uv_timer_t timer;

    uv_update_time(uv_default_loop());
    uv_timer_init(uv_default_loop(), &timer);
    uv_timer_start(&timer, on_timer, (uint64_t)(duration / MILLISECONDS), 0);
    uv_run(uv_default_loop(), UV_RUN_DEFAULT);
}

/* The signal that ended it, or 0. */
static int fate_of(void (*play)(void))
{
    pid_t child = fork();
    int status;

    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
        signal(SIGABRT, SIG_DFL);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        alarm(PATIENCE_S);
        failsafe_install();
        hang_watch_start(uv_default_loop(), TIMEOUT);
        hang_watch_hold();
        play();
        _exit(0);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
}

static void spin(void)
{
    for (;;)
        uv_hrtime();
}

static void block(void)
{
    for (;;)
        pause();
}

static void idle(void)
{
    turn_for(2 * TIMEOUT);
}

/* The loop's thread is ready to run throughout, but a rival gets nearly all of its processor. */
static void starve(void)
{
    cpu_set_t one;
    uint64_t until = uv_hrtime() + 3 * TIMEOUT;

    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    if (fork() == 0) {
        while (uv_hrtime() < until)
            continue;
        _exit(0);
    }
    setpriority(PRIO_PROCESS, 0, 10);
    while (uv_hrtime() < until - TIMEOUT / 2)
        sched_yield();
}

TEST(a_loop_that_spins_or_blocks_is_aborted)
{
    assert_int_equal(fate_of(spin), SIGABRT);
    assert_int_equal(fate_of(block), SIGABRT);
}

TEST(a_loop_with_nothing_to_do_is_not)
{
    assert_int_equal(fate_of(idle), 0);
}

TEST(nor_is_one_that_waits_for_a_processor)
{
    assert_int_equal(fate_of(starve), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loop_that_spins_or_blocks_is_aborted),
        cmocka_unit_test(a_loop_with_nothing_to_do_is_not),
        cmocka_unit_test(nor_is_one_that_waits_for_a_processor),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
