/* Random clients, radios and faults on the virtual clock. Odd seeds have faults, even ones none.
 *
 *   SEEDS=N       runs that many, from FIRST_SEED (default 0)
 *   SEED=N        runs one, and prints all that happens
 *   TRACE=LEVEL   with SEED: info (the default), debug adds replies, trace adds bytes and lines */
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/io/log.h"
#include "tests/unit/simulation/world.h"
#include "tests/unit/support/check.h"

#define DEFAULT_SEEDS 150
#define FAILURES_SHOWN 10
#define SECONDS_A_SEED 120 /* of real time; only an endless loop takes that long */

/* The seeds run in a child, so that one that crashes or hangs is named too. */
struct progress {
    unsigned seed;
    struct tally tally;
};

static const char *program;

/* cmocka catches a crash, and so hides the sanitizer's account of it. */
static struct sigaction on_crash;

static unsigned from_environment(const char *name, unsigned otherwise)
{
    const char *text = getenv(name);
    char *end = NULL;

    if (!text)
        return otherwise;
    unsigned long number = strtoul(text, &end, 10);
    if (end == text || *end || number > INT32_MAX) {
        fprintf(stderr, "%s must be a whole number, not \"%s\"\n", name, text);
        exit(2);
    }
    return (unsigned)number;
}

static bool play_in_child(struct progress *progress, unsigned end)
{
    int status = 0;

    fflush(NULL);
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        sigaction(SIGSEGV, &on_crash, NULL);
        setenv("CMOCKA_TEST_ABORT", "1", 1);
        for (; progress->seed < end; progress->seed += 2) {
            alarm(SECONDS_A_SEED);
            world_play(progress->seed, progress->seed % 2, &progress->tally);
        }
        exit(0);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    return status == 0;
}

static struct tally play_seeds(bool with_faults)
{
    struct progress *progress =
        mmap(NULL, sizeof *progress, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    unsigned first = from_environment("FIRST_SEED", 0);
    unsigned end = first + from_environment("SEEDS", DEFAULT_SEEDS);
    int failures = 0;

    assert_true(progress != MAP_FAILED);
    progress->seed = first + (first % 2 != with_faults);
    while (failures < FAILURES_SHOWN && !play_in_child(progress, end)) {
        failures++;
        if (progress->seed >= end)
            fail_msg("a seed has leaked memory");
        fprintf(stderr, "\nSeed %u failed. Replay it with: SEED=%u %s\n", progress->seed,
                progress->seed, program);
        progress->seed += 2;
    }

    struct tally tally = progress->tally;
    munmap(progress, sizeof *progress);
    printf("%lu replies (%lu refusals), %lu tunings, %lu keyings, %lu time-outs, %lu faults, "
           "%lu alarms\n",
           tally.replies, tally.refusals, tally.tunings, tally.keyings, tally.timeouts,
           tally.faults, tally.alarms);
    assert_int_equal(failures, 0);
    return tally;
}

static void assert_eventful(struct tally tally)
{
    if (from_environment("SEEDS", DEFAULT_SEEDS) < DEFAULT_SEEDS)
        return;
    assert_true(tally.refusals < tally.replies / 2);
    assert_true(tally.tunings > 0 && tally.keyings > 0 && tally.timeouts > 0);
}

TEST(the_radios_end_where_shackd_says_with_no_violation)
{
    assert_eventful(play_seeds(false));
}

TEST(no_fault_leaves_a_radio_keyed_or_a_request_unanswered)
{
    assert_eventful(play_seeds(true));
}

TEST(one_seed_with_its_trace)
{
    const char *wanted = getenv("TRACE");
    unsigned seed = from_environment("SEED", 0);
    struct tally tally = { 0 };

    sigaction(SIGSEGV, &on_crash, NULL);
    log_set_level(LOG_INFO);
    for (enum log_level level = 0; wanted && log_level_names[level]; level++) {
        if (strcmp(wanted, log_level_names[level]) == 0)
            log_set_level(level);
    }
    world_play(seed, seed % 2, &tally);
}

int main(int argc UNUSED, char **argv)
{
    const struct CMUnitTest replay[] = { cmocka_unit_test(one_seed_with_its_trace) };
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_radios_end_where_shackd_says_with_no_violation),
        cmocka_unit_test(no_fault_leaves_a_radio_keyed_or_a_request_unanswered),
    };

    program = argv[0];
    sigaction(SIGSEGV, NULL, &on_crash);
    log_set_level(LOG_ERROR);
    return getenv("SEED") ? cmocka_run_group_tests(replay, NULL, NULL)
                          : cmocka_run_group_tests(tests, NULL, NULL);
}
