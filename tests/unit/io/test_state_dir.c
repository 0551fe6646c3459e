#include <sys/stat.h>
#include <unistd.h>

#include "daemon/io/state_dir.h"
#include "tests/unit/io/real_loop.h"

static struct disk *disk;
static struct outcome outcome;
static struct text loaded;

static int setup(void **state)
{
    real_loop_setup(state);
    disk = state_dir_create(&real.loop, real_path("a/b"));
    return 0;
}

static int teardown(void **state)
{
    disk->ops->destroy(disk);
    text_free(&loaded);
    return real_loop_teardown(state);
}

static void on_saved(void *context, const struct outcome *result)
{
    *(bool *)context = true;
    outcome = *result;
}

static bool save(const char *string)
{
    struct text contents = { 0 };
    bool done = false;

    text_add(&contents, string);
    disk->ops->save(disk, "state", &contents, on_saved, &done);
    text_free(&contents);
    assert_false(done);
    run_until(done);
    return outcome.reason == REASON_OK;
}

static enum disk_result load(void)
{
    return disk->ops->load(disk, "state", &loaded, &outcome);
}

TEST(the_first_save_makes_the_folders)
{
    assert_int_equal(load(), DISK_ABSENT);
    assert_int_not_equal(access(real_path("a"), F_OK), 0);
    assert_true(save("a long first version"));
    assert_true(save("second"));
    assert_int_equal(load(), DISK_LOADED);
    assert_string_equal(text_string(&loaded), "second");
    assert_int_not_equal(access(real_path("a/b/state.new"), F_OK), 0);
}

TEST(a_failed_save_names_the_file_and_keeps_the_old_one)
{
    assert_true(save("old"));
    assert_int_equal(mkdir(real_path("a/b/state.new"), 0700), 0);
    assert_false(save("new"));
    assert_int_equal(outcome.reason, REASON_STORAGE);
    assert_contains(outcome.message, real_path("a/b/state"));
    assert_int_equal(load(), DISK_LOADED);
    assert_string_equal(text_string(&loaded), "old");
}

TEST(a_huge_file_is_not_loaded)
{
    assert_true(save("x"));
    assert_int_equal(truncate(real_path("a/b/state"), 100 * 1024 * 1024), 0);
    assert_int_equal(load(), DISK_FAILED);
    assert_contains(outcome.message, "too large");
    assert_int_equal(loaded.length, 0);
}

TEST(a_pipe_does_not_hang_the_start)
{
    assert_true(save("x"));
    assert_int_equal(unlink(real_path("a/b/state")), 0);
    assert_int_equal(mkfifo(real_path("a/b/state"), 0600), 0);
    assert_int_equal(load(), DISK_FAILED);
    assert_contains(outcome.message, "not a plain file");
}

TEST(setting_aside_overwrites_nothing)
{
    struct text path = { 0 };

    assert_true(save("one"));
    assert_true(disk->ops->set_aside(disk, "state", &path, &outcome));
    assert_true(save("two"));
    assert_true(disk->ops->set_aside(disk, "state", &path, &outcome));
    assert_string_equal(text_string(&path), real_path("a/b/state.bad2"));
    assert_int_equal(load(), DISK_ABSENT);
    assert_false(disk->ops->set_aside(disk, "state", &path, &outcome));
    assert_int_equal(disk->ops->load(disk, "state.bad1", &loaded, &outcome), DISK_LOADED);
    assert_string_equal(text_string(&loaded), "one");
    text_free(&path);
}

#define disk_test(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        disk_test(the_first_save_makes_the_folders),
        disk_test(a_failed_save_names_the_file_and_keeps_the_old_one),
        disk_test(a_huge_file_is_not_loaded),
        disk_test(a_pipe_does_not_hang_the_start),
        disk_test(setting_aside_overwrites_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
