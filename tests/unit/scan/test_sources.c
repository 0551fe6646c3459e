/* What can be scanned. */
#include "tests/unit/scan/fixture.h"

TEST(a_range_goes_either_way_and_round)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "start_scan", "'range':[145500000,145560000],'step_hz':25000");
    assert_visits(shack, A, B, C, A);
    shack_run(shack, 100 * MILLISECONDS);
    shack_call(shack, "start_scan", "'range':[145550000,145500000],'step_hz':25000");
    assert_visits(shack, C, B, A, C);
    shack_destroy(shack);
}

TEST(the_band_is_the_one_that_the_dial_is_in)
{
    struct shack *shack = shack_create(FTPLUS("1.6"));

    assert_int_equal(
        json_number_at(shack_call(shack, "start_scan", "'band':true"), "scan.channels"), 351);
    assert_visits(shack, 14000000, 14001000);
    shack_call(shack, "set_freq", "'hz':9000000");
    peer_refused(shack->own, "start_scan", "'band':true", "out_of_range");
    shack_destroy(shack);
}

TEST(a_cb_band_goes_by_channel_number)
{
    struct shack *shack = shack_create(FTPLUS("1.6"));

    shack_call(shack, "start_scan", "'cb':'cept'");
    assert_visits(shack, 26965000, 26975000, 26985000, 27005000);
    assert_string_equal(json_text_at(shack_state(shack, NULL), "scan.name"), "CB 4");
    shack_destroy(shack);
}

TEST(a_channel_that_the_shift_puts_out_of_range_is_passed_over)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "set_shift", "'shift':'-'");
    shack_call(shack, "start_scan", "'channels':[145500000,144000000,145525000]");
    assert_visits(shack, A, B, A);
    shack_destroy(shack);
}

/* A simplex channel, a skipped one, a repeater and a split. */
static struct shack *with_memories(void)
{
    struct shack *shack = vhf_at_home();

    shack_call(shack, "store_memory", "'number':1,'hz':145500000,'name':'Calling'");
    shack_call(shack, "store_memory", "'number':2,'hz':145550000,'skip':true");
    shack_call(shack, "store_memory",
               "'number':3,'hz':145700000,'name':'Relay','duplex':'-','offset_hz':700000");
    shack_call(shack, "store_memory",
               "'number':4,'hz':145800000,'duplex':'split','offset_hz':145200000");
    return shack;
}

TEST(a_scan_of_the_memories_honours_skip_and_leaves_no_trace_on_the_dial)
{
    struct shack *shack = with_memories();
    char *before = cJSON_Print(shack_state(shack, NULL));

    shack_call(shack, "start_scan", "'memories':true");
    assert_visits(shack, A, 145700000, 145800000, A, 145700000, 145800000);
    shack_call(shack, "stop_scan", "");
    shack_run(shack, SECONDS);
    char *after = cJSON_Print(shack_state(shack, NULL));

    assert_string_equal(after, before);
    cJSON_free(before);
    cJSON_free(after);
    shack_destroy(shack);
}

TEST(a_repeater_that_is_heard_is_logged_by_name_and_answered_on_its_input)
{
    struct shack *shack = with_memories();

    shack_control(shack, NULL, "signal-at 145700000 on");
    shack_call(shack, "start_scan", "'memories':true");
    shack_run(shack, 5 * SECONDS);
    shack_call(shack, "set_ptt", "'on':true");
    assert_int_equal(real_hz(shack), 145000000);
    shack_call(shack, "set_ptt", "'on':false");
    assert_string_equal(json_text_at(shack_call(shack, "get_scan_log", ""), "signals.0.name"),
                        "Relay");
    shack_destroy(shack);
}

TEST(a_tuning_does_not_inherit_the_shift_of_a_memory_in_passing)
{
    struct shack *shack = with_memories();

    shack_call(shack, "start_scan", "'memories':true");
    assert_visits(shack, A, 145700000);
    shack_call(shack, "set_freq", "'hz':145525000");
    shack_call(shack, "set_ptt", "'on':true");
    assert_int_equal(real_hz(shack), B);
    shack_destroy(shack);
}

TEST(two_memories_are_the_edges_of_a_range)
{
    struct shack *shack = with_memories();

    shack_call(shack, "start_scan", "'between':[2,1],'step_hz':25000");
    assert_visits(shack, C, B, A, C);
    shack_run(shack, 100 * MILLISECONDS);
    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "g PROG 0\n", 1), "RPRT 0\n");
    assert_visits(shack, A, A + 5000);
    shack_destroy(shack);
}

TEST(bad_requests_are_refused_and_move_nothing)
{
    static const char *const cases[][3] = {
        { "", "invalid", "needs \"channels\"" },
        { "'channels':[]", "invalid", "an array of Hz" },
        { "'channels':[145500000,'x']", "invalid", "item 2" },
        { "'channels':[145500000,145.5]", "out_of_range", "145.5 Hz cannot be scanned" },
        { ABC ",'weights':[1,2]", "invalid", "for each" },
        { ABC ",'weights':[1,0,1]", "invalid", "from 1 to 1000" },
        { ABC ",'band':true", "invalid", "only one" },
        { ABC ",'step_hz':25000", "invalid", "takes no step" },
        { ABC ",'dwell':-1", "invalid", "from 0 to 3600" },
        { "'range':[145000000]", "invalid", "first and last" },
        { "'range':[145000000,146000000],'step_hz':100", "out_of_range", "less than 5" },
        { "'cb':'uk'", "out_of_range", "cannot be scanned" },
        { "'memories':true", "invalid", "no memory to scan" },
        { "'between':[1,2]", "invalid", "no memory 1" },
    };
    struct shack *shack = vhf_at_home();

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = peer_refused(shack->own, "start_scan", cases[i][0], cases[i][1]);

        assert_contains(message, cases[i][2]);
    }
    peer_refused(shack->own, "skip_channel", "", "invalid");
    peer_refused(shack->own, "lock_out", "", "invalid");
    shack_call(shack, "stop_scan", "");
    shack_run(shack, SECONDS);
    assert_int_equal(shack_radio(shack, NULL).tunings, 1);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_goes_either_way_and_round),
        cmocka_unit_test(the_band_is_the_one_that_the_dial_is_in),
        cmocka_unit_test(a_cb_band_goes_by_channel_number),
        cmocka_unit_test(a_channel_that_the_shift_puts_out_of_range_is_passed_over),
        cmocka_unit_test(a_scan_of_the_memories_honours_skip_and_leaves_no_trace_on_the_dial),
        cmocka_unit_test(a_repeater_that_is_heard_is_logged_by_name_and_answered_on_its_input),
        cmocka_unit_test(a_tuning_does_not_inherit_the_shift_of_a_memory_in_passing),
        cmocka_unit_test(two_memories_are_the_edges_of_a_range),
        cmocka_unit_test(bad_requests_are_refused_and_move_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
