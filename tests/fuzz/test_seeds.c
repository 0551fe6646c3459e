/* Runs every seed, and so every input that a fuzzer once found a fault with. */
#include <glob.h>

#include "daemon/config/named_file.h"
#include "tests/fuzz/target.h"
#include "tests/unit/support/check.h"

TEST(every_target_has_seeds_and_survives_them)
{
    for (size_t i = 0; target_at(i); i++) {
        char pattern[128];
        glob_t found;

        string_format(pattern, sizeof pattern, "seeds/%s/*", target_at(i)->name);
        if (glob(pattern, 0, NULL, &found) != 0)
            fail_msg("nothing matches %s", pattern);
        for (size_t file = 0; file < found.gl_pathc; file++) {
            struct text seed = { 0 };

            print_message("%s\n", found.gl_pathv[file]);
            assert_int_equal(file_read_bounded(found.gl_pathv[file], &seed), 0);
            target_run(target_at(i), text_string(&seed), seed.length);
            text_free(&seed);
        }
        globfree(&found);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(
        every_target_has_seeds_and_survives_them) };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
