/* A real loop with the real clock, and a folder of its own, for tests of real files and devices. */
#pragma once

#include <uv.h>

#include "daemon/io/clock.h"
#include "tests/unit/support/check.h"

struct real_loop {
    uv_loop_t loop;
    struct clock *clock;
    char folder[64];
    struct timer patience;
};

extern struct real_loop real;

int real_loop_setup(void **state);
int real_loop_teardown(void **state);

#define real_loop_test(name) \
    cmocka_unit_test_setup_teardown(name, real_loop_setup, real_loop_teardown)

/* The path of `name` in the test's folder. It lasts until the next call. */
const char *real_path(const char *name);

/* Waits for one round of events. It fails a test that has run for a minute. */
void real_turn(void);

#define run_until(condition) \
    while (!(condition))     \
    real_turn()
