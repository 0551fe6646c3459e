#include <stdio.h>
#include <unistd.h>

#include "daemon/io/log.h"
#include "daemon/io/log_writer.h"
#include "tests/unit/support/check.h"

static int real_stderr;
static FILE *reader;

static int setup(void **state UNUSED)
{
    int ends[2];

    assert_int_equal(pipe(ends), 0);
    real_stderr = dup(STDERR_FILENO);
    dup2(ends[1], STDERR_FILENO);
    close(ends[1]);
    reader = fdopen(ends[0], "r");
    log_writer_start();
    return 0;
}

static int teardown(void **state UNUSED)
{
    log_writer_stop();
    dup2(real_stderr, STDERR_FILENO);
    close(real_stderr);
    return fclose(reader);
}

/* The next line, without its time. */
static const char *next_message(void)
{
    static char line[256];
    int end = 0;

    assert_non_null(fgets(line, sizeof line, reader));
    assert_int_equal(sscanf(line, "%*2[0-9]:%*2[0-9]:%*2[0-9].%*3[0-9] %n", &end), 0);
    assert_int_equal(end, strlen("HH:MM:SS.mmm "));
    return line + end;
}

TEST(a_message_is_one_line_with_its_time_and_level)
{
    log_warning("two\nlines");
    assert_string_equal(next_message(), "warning: two?lines\n");
}

TEST(a_stalled_reader_loses_messages_and_is_told_how_many)
{
    const long total = 40000;
    long notices = 0;

    for (long i = 0; i < total; i++)
        log_info("%ld", i);
    for (long expected = 0; expected < total;) {
        const char *message = next_message();
        long number = strtol(strchr(message, ' '), NULL, 10);

        if (strstr(message, "were dropped")) {
            expected += number;
            notices++;
        } else {
            assert_int_equal(number, expected++);
        }
    }
    assert_true(notices > 0);
    log_info("again");
    assert_string_equal(next_message(), "info: again\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_message_is_one_line_with_its_time_and_level, setup,
                                        teardown),
        cmocka_unit_test_setup_teardown(a_stalled_reader_loses_messages_and_is_told_how_many, setup,
                                        teardown),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
