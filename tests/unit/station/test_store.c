/* The dial across restarts. */
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define STOCK "model = ft757gx"
#define FILE_NAME "test.state.json"

TEST(a_radio_that_cannot_be_read_starts_where_it_was_left_and_is_not_retuned)
{
    struct shack *shack = shack_create(STOCK);

    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "F 7030000\nM CW 0\n", 2),
                        "RPRT 0\nRPRT 0\n");
    shack_run(shack, SECONDS);
    shack_restart(shack, true);
    const cJSON *now = shack_state(shack, NULL);
    assert_int_equal(json_number_at(now, "hz"), 7030000);
    assert_string_equal(json_text_at(now, "mode"), "CW");
    assert_true(json_bool_at(now, "assumed"));
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    shack_destroy(shack);
}

TEST(constant_tuning_writes_once_a_minute)
{
    struct shack *shack = shack_create(STOCK);

    for (int second = 0; second < 300; second++) {
        shack_call(shack, "set_freq", second % 2 ? "'hz':7030000" : "'hz':7040000");
        shack_run(shack, SECONDS);
    }
    assert_in_range(shack->disk->saves, 5, 7);
    shack_destroy(shack);
}

TEST(a_file_that_is_damaged_or_from_a_later_version_is_set_aside)
{
    static const char *const files[] = { "{\"format\":1,\"vfo", "{\"format\":99}", "" };

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct shack *shack = shack_create(STOCK);

        memory_disk_write(shack->disk, FILE_NAME, files[i]);
        shack_restart(shack, false);
        assert_string_equal(memory_disk_read(shack->disk, FILE_NAME ".damaged"), files[i]);
        shack_destroy(shack);
    }
}

TEST(a_full_disk_stops_no_tuning_and_the_write_is_made_up_for)
{
    struct shack *shack = shack_create(STOCK);

    shack->disk->full = true;
    shack_call(shack, "set_freq", "'hz':7030000");
    shack_run(shack, 10 * SECONDS);
    assert_null(memory_disk_read(shack->disk, FILE_NAME));
    shack->disk->full = false;
    shack_await(shack, 70 * SECONDS, shack->disk->saves > 0);
    assert_contains(memory_disk_read(shack->disk, FILE_NAME), "7030000");
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_radio_that_cannot_be_read_starts_where_it_was_left_and_is_not_retuned),
        cmocka_unit_test(constant_tuning_writes_once_a_minute),
        cmocka_unit_test(a_file_that_is_damaged_or_from_a_later_version_is_set_aside),
        cmocka_unit_test(a_full_disk_stops_no_tuning_and_the_write_is_made_up_for),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
