#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/io/failsafe.h"
#include "tests/unit/support/check.h"

/* Notes its name in capitals when its keying lines drop, and in lower case for its others. */
struct witness {
    struct failsafe failsafe;
    const char *names;
};

static int notes[2];

static void note(struct failsafe *failsafe, line_mask which)
{
    const char *names = CONTAINER_OF(failsafe, struct witness, failsafe)->names;

    if (write(notes[1], names + ((which & KEYING_LINES) ? 0 : 1), 1) != 1)
        _exit(1);
}

static void crash(int number, void (*inherited)(int))
{
    struct witness witnesses[] = { { { .idle = note }, "Aa" },
                                   { { .idle = note }, "Bb" },
                                   { { .idle = note }, "Cc" } };

    setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
    signal(number, inherited);
    failsafe_install();
    for (size_t i = 0; i < COUNT_OF(witnesses); i++)
        failsafe_add(&witnesses[i].failsafe);
    failsafe_remove(&witnesses[1].failsafe);
    raise(number);
    _exit(0);
}

static void check_crash(int number, void (*inherited)(int))
{
    char order[16] = "";
    int status;

    assert_int_equal(pipe(notes), 0);
    pid_t child = fork();
    if (child == 0)
        crash(number, inherited);
    close(notes[1]);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status));
    assert_int_equal(WTERMSIG(status), number);
    assert_int_equal(read(notes[0], order, sizeof order - 1), 4);
    assert_string_equal(order, "CAca");
    close(notes[0]);
}

TEST(each_fatal_signal_idles_the_keys_first_and_still_kills)
{
    const int numbers[] = { SIGSEGV, SIGBUS,  SIGILL,  SIGFPE, SIGABRT, SIGQUIT,
                            SIGUSR1, SIGUSR2, SIGALRM, SIGPWR, SIGRTMIN };

    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        check_crash(numbers[i], SIG_DFL);
}

TEST(a_background_job_does_not_live_on_after_sigquit)
{
    check_crash(SIGQUIT, SIG_IGN);
}

static void fail_child(struct failsafe *failsafe UNUSED)
{
    _exit(1);
}

TEST(a_signal_that_is_harmless_or_ignored_stays_so)
{
    pid_t child = fork();
    int status;

    if (child == 0) {
        struct failsafe witness = { .say_last_words = fail_child };

        signal(SIGHUP, SIG_IGN);
        failsafe_install();
        failsafe_add(&witness);
        _exit(raise(SIGHUP) || raise(SIGWINCH) || raise(SIGCHLD) || raise(SIGCONT));
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void *abort_thread(void *argument UNUSED)
{
    abort();
}

/* The loop counts as fast as it can, and must stand still while the last words take their time. */
static atomic_uint turns;

static void check_loop_stands(struct failsafe *failsafe UNUSED)
{
    for (int tries = 0; tries < 10; tries++) {
        unsigned before = turns;

        poll(NULL, 0, 300);
        if (turns == before)
            _exit(0);
    }
    _exit(1);
}

TEST(a_crash_in_another_thread_holds_the_loop_still)
{
    pid_t child = fork();
    int status;

    if (child == 0) {
        struct failsafe witness = { .say_last_words = check_loop_stands };
        pthread_t thread;

        failsafe_install();
        failsafe_add(&witness);
        failsafe_start_thread(&thread, abort_thread, NULL);
        for (;;)
            turns++;
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fatal_signal_idles_the_keys_first_and_still_kills),
        cmocka_unit_test(a_background_job_does_not_live_on_after_sigquit),
        cmocka_unit_test(a_signal_that_is_harmless_or_ignored_stays_so),
        cmocka_unit_test(a_crash_in_another_thread_holds_the_loop_still),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
