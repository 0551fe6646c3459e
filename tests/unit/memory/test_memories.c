/* The memories of a whole station. */
#include "protocol/json/write.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define HF "model = ft757gx"
#define VHF "model = ic255a"
#define FILE_NAME "test.memories.json"

static int total(struct shack *shack)
{
    return (int)json_number_at(shack_call(shack, "list_memories", "'limit':0"), "total");
}

static double hz_of(struct shack *shack, const char *which)
{
    return json_number_at(shack_call(shack, "get_memory", which), "hz");
}

TEST(the_dial_is_stored_with_its_split_and_recalled_after_a_power_cut)
{
    struct shack *shack = shack_create(HF);

    shack_call(shack, "set_freq", "'hz':7010000");
    shack_call(shack, "set_mode", "'mode':'CW'");
    shack_call(shack, "set_split", "'on':true,'tx_hz':7012000");
    shack_call(shack, "store_memory", "'name':'DX'");
    shack_call(shack, "store_memory", "'hz':14074000,'mode':'USB'");
    shack_restart(shack, false);
    assert_false(json_bool_at(shack_call(shack, "recall_memory", "'number':2"), "split"));
    const cJSON *now = shack_call(shack, "recall_memory", "'name':'dx'");

    assert_int_equal(json_number_at(now, "hz"), 7010000);
    assert_string_equal(json_text_at(now, "mode"), "CW");
    assert_true(json_bool_at(now, "split"));
    assert_int_equal(json_number_at(now, "vfos.B.hz"), 7012000);
    shack_destroy(shack);
}

TEST(swapping_twice_puts_everything_back)
{
    struct shack *shack = shack_create(HF);

    shack_call(shack, "store_memory", "'number':1,'name':'A','hz':3560000");
    shack_call(shack, "set_freq", "'hz':7030000");
    assert_int_equal(json_number_at(shack_call(shack, "swap_memory", "'number':1"), "hz"), 3560000);
    assert_int_equal(hz_of(shack, "'name':'A'"), 7030000);
    assert_int_equal(json_number_at(shack_call(shack, "swap_memory", "'name':'A'"), "hz"), 7030000);

    shack_call(shack, "store_memory", "'number':2,'hz':14060000");
    shack_call(shack, "swap_memories", "'number':1,'other':2");
    shack_call(shack, "swap_memories", "'number':1,'other':9");
    assert_int_equal(hz_of(shack, "'number':2"), 3560000);
    assert_int_equal(hz_of(shack, "'number':9"), 14060000);
    assert_int_equal(total(shack), 2);
    shack_destroy(shack);
}

TEST(a_swap_that_the_radio_refuses_costs_no_memory)
{
    struct shack *shack = shack_create(HF);

    shack_call(shack, "store_memory", "'number':1,'hz':3560000");
    shack_call(shack, "set_freq", "'hz':7030000");
    shack_call(shack, "set_ptt", "'on':true");
    peer_refused(peer_json(shack), "swap_memory", "'number':1", "busy");
    assert_int_equal(hz_of(shack, "'number':1"), 3560000);
    shack_destroy(shack);
}

TEST(a_swap_overwrites_no_change_that_came_after_it)
{
    struct shack *shack = shack_create(HF);
    struct peer *peer = peer_json(shack);

    shack_call(shack, "store_memory", "'number':1,'hz':3560000");
    peer_start(peer, "swap_memory", "'number':1");
    peer_refused(peer, "store_memory", "'number':1,'hz':7000000", "busy");
    shack_destroy(shack);
}

TEST(bad_orders_are_refused_with_the_cause)
{
    static const char *const orders[][4] = {
        { "recall_memory", "'number':3", "invalid", "memory 3 of test is empty" },
        { "recall_memory", "'name':'a'", "invalid", "memories 1 and 2" },
        { "delete_memory", "'name':''", "invalid", "no memory named" },
        { "store_memory", "'hz':7000000", "out_of_range", "test tunes" },
        { "store_memory", "'hz':145000000,'duplex':'+'", "invalid", "offset_hz" },
        { "store_memory", "'hz':145000000,'offset_hz':600000", "invalid", "duplex" },
        { "edit_memory", "'number':1,'duplex':'+','offset_hz':5e6", "out_of_range", "transmits" },
        { "edit_memory", "'number':1,'mode':'USB'", "unsupported", "no USB" },
    };
    struct shack *shack = shack_create(VHF);
    struct peer *peer = peer_json(shack);

    shack_call(shack, "store_memory", "'name':'A'");
    shack_call(shack, "store_memory", "'name':'A'");
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        assert_contains(peer_refused(peer, orders[i][0], orders[i][1], orders[i][2]), orders[i][3]);
    assert_int_equal(total(shack), 2);
    shack_destroy(shack);
}

TEST(changes_share_saves_and_are_answered_only_from_the_disk)
{
    struct shack *shack = shack_create(HF);
    struct peer *peer = peer_json(shack);
    int last = 0;

    peer_call(peer, "subscribe", "");
    peer_start(peer, "store_memory", "'hz':7000000");
    shack_await(shack, SECONDS, shack->disk->under_way != NULL);
    assert_false(peer_has_reply(peer, peer->last_id));
    for (int i = 0; i < 200; i++)
        last = peer_start(peer, "store_memory", "'hz':7000000");
    shack_await(shack, SECONDS, peer_has_reply(peer, last));
    assert_int_equal(shack->disk->saves, 2);
    assert_contains(text_string(&peer->received), "\"method\":\"memories\"");
    shack_restart(shack, false);
    assert_int_equal(total(shack), 201);
    shack_destroy(shack);
}

TEST(a_full_disk_fails_the_change_and_those_behind_it)
{
    struct shack *shack = shack_create(HF);
    struct peer *peer = peer_json(shack);

    shack_call(shack, "store_memory", "'hz':7000000");
    shack->disk->full = true;
    int first = peer_start(peer, "delete_memory", "'number':1");

    shack_await(shack, SECONDS, shack->disk->under_way != NULL);
    peer_refused(peer_json(shack), "store_memory", "'number':2,'hz':7100000", "storage");
    assert_non_null(json_at(peer_reply(peer, first), "error"));
    assert_int_equal(hz_of(shack, "'number':1"), 7000000);
    assert_int_equal(total(shack), 1);
    shack->disk->full = false;
    shack_call(shack, "store_memory", "'hz':7200000");
    shack_restart(shack, false);
    assert_int_equal(total(shack), 2);
    shack_destroy(shack);
}

TEST(a_clean_exit_finishes_the_save)
{
    struct shack *shack = shack_create(HF);
    struct peer *peer = peer_json(shack);

    peer_start(peer, "store_memory", "'hz':7000000");
    shack_await(shack, SECONDS, shack->disk->under_way != NULL);
    peer_start(peer, "store_memory", "'hz':7100000");
    peer_call(peer, "get_state", "");
    shack_restart(shack, true);
    assert_int_equal(total(shack), 2);
    shack_destroy(shack);
}

TEST(a_file_that_is_damaged_or_from_a_later_version_is_set_aside_and_reported)
{
    static const char *const files[] = { "{\"format\":1,\"mem", "{\"format\":2,\"memories\":[]}",
                                         "{\"format\":1,\"memories\":[{\"number\":1}]}", "" };

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct shack *shack = shack_create(HF);

        memory_disk_write(shack->disk, FILE_NAME, files[i]);
        shack_restart(shack, false);
        shack_call(shack, "store_memory", "");
        assert_contains(json_text_at(shack_call(shack, "list_memories", ""), "warning"), "kept as");
        assert_string_equal(memory_disk_read(shack->disk, FILE_NAME ".damaged"), files[i]);
        shack_destroy(shack);
    }
}

TEST(a_memory_that_the_radio_can_no_longer_tune_is_kept)
{
    struct shack *before = shack_create(VHF);

    shack_call(before, "store_memory", "'hz':145500000");
    char *file = must_strdup(memory_disk_read(before->disk, FILE_NAME));

    shack_destroy(before);
    struct shack *shack = shack_create(HF);

    memory_disk_write(shack->disk, FILE_NAME, file);
    shack_restart(shack, false);
    shack_call(shack, "store_memory", "");
    assert_contains(memory_disk_read(shack->disk, FILE_NAME), "145500000");
    assert_contains(json_text_at(shack_call(shack, "get_memory", "'number':1"), "problem"),
                    "tunes");
    peer_refused(peer_json(shack), "recall_memory", "'number':1", "out_of_range");
    shack_destroy(shack);
    free(file);
}

#define CSV                                                                                        \
    "'csv':'Location,Frequency,Mode\\n1,145.5,FM\\n2,145.6125,NFM\\n3,433.5,FM\\n4,145,DV\\n,146," \
    "\\n'"

TEST(an_import_merges_appends_or_replaces_as_its_preview_says)
{
    struct shack *shack = shack_create(VHF);

    shack_call(shack, "store_memory", "'number':1,'hz':144000000");
    shack_call(shack, "store_memory", "'number':10,'hz':144000000");
    const cJSON *report = shack_call(shack, "preview_memory_import", CSV ",'how':'replace'");

    assert_int_equal(json_number_at(report, "added"), 2);
    assert_int_equal(json_number_at(report, "replaced"), 1);
    assert_int_equal(json_number_at(report, "removed"), 1);
    assert_int_equal(json_number_at(report, "rounded.0.line"), 3);
    assert_contains(json_text_at(report, "left_out.0.reason"), "test tunes");
    assert_contains(json_text_at(report, "left_out.1.reason"), "no DV");
    peer_refused(peer_json(shack), "import_memories", CSV, "out_of_range");
    assert_int_equal(total(shack), 2);

    shack_call(shack, "import_memories", CSV ",'partial':true");
    assert_int_equal(hz_of(shack, "'number':11"), 146000000);
    shack_call(shack, "import_memories", CSV ",'partial':true,'how':'append'");
    assert_int_equal(total(shack), 7);
    shack_call(shack, "import_memories", CSV ",'partial':true,'how':'replace'");
    assert_int_equal(total(shack), 3);
    shack_destroy(shack);
}

TEST(a_broken_or_wrong_file_changes_nothing)
{
    static const char *const files[][2] = {
        { "'csv':'Location,Frequency\\n1,145\\n2,14x\\n'", "invalid" },
        { "'csv':'Location,Frequency\\n1,145\\n1,146\\n'", "invalid" },
        { "'csv':'Location,Frequency\\n','how':'replace'", "invalid" },
        { "'csv':'Location,Frequency\\n1,7\\n','how':'replace','partial':true", "out_of_range" },
        { "'csv':'Location,Frequency\\n99999,145\\n,146\\n'", "limit" },
    };
    struct shack *shack = shack_create(VHF);
    struct peer *peer = peer_json(shack);

    shack_call(shack, "store_memory", "'number':1,'hz':144000000");
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        peer_refused(peer, "import_memories", files[i][0], files[i][1]);
        assert_int_equal(hz_of(shack, "'number':1"), 144000000);
        assert_int_equal(total(shack), 1);
    }
    shack_destroy(shack);
}

TEST(ten_thousand_memories_fit_and_are_listed_in_pages)
{
    struct shack *shack = shack_create(HF);
    struct text params = { 0 };

    text_add(&params, "'csv':'Frequency\\n");
    for (int i = 0; i < 10000; i++)
        text_printf(&params, "7.%04d\\n", i);
    text_add(&params, "'");
    shack_call(shack, "import_memories", text_string(&params));
    assert_contains(peer_refused(peer_json(shack), "store_memory", "", "limit"), "10000");
    const cJSON *page = shack_call(shack, "list_memories", "'from':5001");

    assert_int_equal(json_number_at(page, "memories.0.hz"), 7500000);
    assert_int_equal(json_number_at(page, "next"), 6001);
    text_free(&params);
    shack_destroy(shack);
}

TEST(a_swap_with_an_output_that_is_off_costs_no_memory)
{
    struct shack *shack = shack_create("model = fe5680a");

    shack_call(shack, "store_memory", "'number':1,'hz':3560000");
    shack_call(shack, "set_freq", "'hz':0");
    assert_contains(peer_refused(shack->own, "swap_memory", "'number':1", "invalid"), "is off");
    assert_int_equal(hz_of(shack, "'number':1"), 3560000);
    shack_destroy(shack);
}

TEST(a_shift_of_no_size_is_stored_as_simplex)
{
    struct shack *shack = shack_create(VHF);

    shack_call(shack, "set_shift", "'shift':'+','hz':0");
    shack_call(shack, "store_memory", "'number':1");
    assert_string_equal(json_text_at(shack_call(shack, "get_memory", "'number':1"), "duplex"),
                        "none");
    shack_destroy(shack);
}

TEST(what_was_pasted_from_a_web_page_comes_back_from_its_export_unchanged)
{
    struct shack *shack = shack_create(VHF);
    struct text params = { 0 };

    shack_call(
        shack, "store_memory",
        "'tone_hz':88.5,'name':'\ufeff\u00a0Hill\u00a0top \u00a0','comment':'a\ufeffb\u00a0'");
    assert_string_equal(json_text_at(shack_call(shack, "get_memory", "'number':1"), "name"),
                        "Hill\u00a0top");
    json_string(&params, "csv", json_text_at(shack_call(shack, "export_memories", ""), "csv"));
    const cJSON *preview = shack_call(shack, "preview_memory_import", text_string(&params));

    assert_int_equal(json_number_at(preview, "unchanged"), 1);
    text_free(&params);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_dial_is_stored_with_its_split_and_recalled_after_a_power_cut),
        cmocka_unit_test(swapping_twice_puts_everything_back),
        cmocka_unit_test(a_swap_that_the_radio_refuses_costs_no_memory),
        cmocka_unit_test(a_swap_overwrites_no_change_that_came_after_it),
        cmocka_unit_test(bad_orders_are_refused_with_the_cause),
        cmocka_unit_test(changes_share_saves_and_are_answered_only_from_the_disk),
        cmocka_unit_test(a_full_disk_fails_the_change_and_those_behind_it),
        cmocka_unit_test(a_clean_exit_finishes_the_save),
        cmocka_unit_test(a_file_that_is_damaged_or_from_a_later_version_is_set_aside_and_reported),
        cmocka_unit_test(a_memory_that_the_radio_can_no_longer_tune_is_kept),
        cmocka_unit_test(an_import_merges_appends_or_replaces_as_its_preview_says),
        cmocka_unit_test(a_broken_or_wrong_file_changes_nothing),
        cmocka_unit_test(ten_thousand_memories_fit_and_are_listed_in_pages),
        cmocka_unit_test(a_swap_with_an_output_that_is_off_costs_no_memory),
        cmocka_unit_test(a_shift_of_no_size_is_stored_as_simplex),
        cmocka_unit_test(what_was_pasted_from_a_web_page_comes_back_from_its_export_unchanged),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
