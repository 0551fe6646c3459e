#include "tests/unit/io/real_loop.h"

#include <ftw.h>
#include <stdio.h>

#include "daemon/io/loop_clock.h"

struct real_loop real;

static void on_patience_gone(void *context UNUSED)
{
}

int real_loop_setup(void **state UNUSED)
{
    real = (struct real_loop){ .folder = "/tmp/shackd-test-XXXXXX" };
    assert_non_null(mkdtemp(real.folder));
    assert_int_equal(uv_loop_init(&real.loop), 0);
    real.clock = loop_clock_create(&real.loop);
    assert_non_null(real.clock);
    timer_init(&real.patience, real.clock, on_patience_gone, NULL);
    timer_start(&real.patience, 60 * SECONDS);
    return 0;
}

static int remove_entry(const char *path, const struct stat *status UNUSED, int kind UNUSED,
                        struct FTW *walk UNUSED)
{
    return remove(path);
}

int real_loop_teardown(void **state UNUSED)
{
    timer_stop(&real.patience);
    loop_clock_destroy(real.clock);
    uv_run(&real.loop, UV_RUN_NOWAIT);
    assert_int_equal(uv_loop_close(&real.loop), 0);
    return nftw(real.folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *real_path(const char *name)
{
    static char path[256];

    string_format(path, sizeof path, "%s/%s", real.folder, name);
    return path;
}

void real_turn(void)
{
    assert_true(timer_is_running(&real.patience));
    uv_run(&real.loop, UV_RUN_ONCE);
}
