/* Single lines and traces. */
#include "daemon/station/lines/recording.h"
#include "protocol/lines/vcd.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define RADIO "model = ic255a\n"
#define SETTABLE RADIO "allow_set_lines = yes\n"

static bool is_active(struct shack *shack, const char *name)
{
    for (const cJSON *line = shack_call(shack, "get_lines", "")->child; line; line = line->next) {
        if (strcmp(json_text_at(line, "name"), name) == 0)
            return json_bool_at(line, "active");
    }
    fail();
}

TEST(setting_needs_the_configuration_to_allow_it)
{
    struct shack *shack = shack_create(RADIO);

    assert_contains(
        peer_refused(peer_json(shack), "set_line", "'name':'dbc','on':true", "unsupported"),
        "allow_set_lines");
    shack_destroy(shack);
}

TEST(inputs_unknown_names_and_lines_that_key_are_refused)
{
    struct shack *shack = shack_create(SETTABLE);
    struct peer *peer = peer_json(shack);

    peer_refused(peer, "set_line", "'name':'dcd','on':true", "invalid");
    peer_refused(peer, "set_line", "'name':'','on':true", "invalid");
    assert_contains(peer_refused(peer, "set_line", "'name':'dbcc','on':true", "invalid"), "mean");
    assert_contains(peer_refused(peer, "set_line", "'name':'ptt_line','on':true", "blocked"),
                    "set_ptt");
    assert_int_equal(shack_radio(shack, NULL).keyings, 0);
    shack_destroy(shack);
}

TEST(the_fs5000s_key_and_aerial_tuner_stay_behind_the_guard)
{
    struct shack *shack = shack_create("model = fs5000\nallow_set_lines = yes");
    struct peer *peer = peer_json(shack);

    assert_contains(peer_refused(peer, "set_line", "'name':'key_line','on':true", "blocked"),
                    "set_key");
    assert_contains(peer_refused(peer, "set_line", "'name':'tune','on':true", "blocked"),
                    "tune_aerial");
    shack_destroy(shack);
}

TEST(nothing_is_set_from_the_key_request_to_the_unkey)
{
    struct shack *shack = shack_create(SETTABLE);
    struct peer *peer = peer_json(shack);

    peer_call(peer, "set_freq", "'hz':145500000");
    int keying = peer_start(peer, "set_ptt", "'on':true");
    peer_refused(peer, "set_line", "'name':'dbc','on':true", "busy");
    peer_reply(peer, keying);
    assert_true(is_active(shack, "ptt_line"));
    peer_refused(peer, "set_line", "'name':'dbc','on':true", "busy");
    shack_destroy(shack);
}

TEST(after_a_hand_on_the_lines_keying_needs_them_back_and_a_tuning)
{
    struct shack *shack = shack_create(SETTABLE);
    struct peer *peer = peer_json(shack);

    shack_run(shack, 150 * MILLISECONDS);
    peer_call(peer, "set_line", "'name':'DATA_OUT2','on':true");
    assert_true(is_active(shack, "data_out[2]"));
    assert_contains(peer_refused(peer, "set_ptt", "'on':true", "unknown_freq"), "data_out[2]");
    peer_call(peer, "set_line", "'name':'data_out[2]','on':false");
    peer_call(peer, "set_freq", "'hz':145500000,'vfo':'B'");
    peer_refused(peer, "set_ptt", "'on':true", "unknown_freq");
    peer_call(peer, "set_freq", "'hz':145500000");
    peer_call(peer, "set_ptt", "'on':true");
    shack_destroy(shack);
}

TEST(a_trace_has_the_times_of_the_changes_and_goes_with_its_client)
{
    struct shack *shack = shack_create(RADIO);
    struct peer *peer = peer_json(shack);
    double keyed = 0;
    double unkeyed = 0;

    peer_call(peer, "set_freq", "'hz':145500000");
    peer_call(peer, "start_trace", "");
    peer_refused(peer_json(shack), "start_trace", "", "busy");
    peer_call(peer, "set_ptt", "'on':true");
    shack_run(shack, 2 * SECONDS);
    peer_call(peer, "set_ptt", "'on':false");
    peer_call(peer, "stop_trace", "");

    const cJSON *trace = peer_call(peer, "get_trace", "");
    assert_string_equal(json_text_at(trace, "lines.0"), "ptt_line");
    assert_false(json_bool_at(trace, "recording"));
    for (const cJSON *change = json_at(trace, "changes")->child; change; change = change->next) {
        bool ptt = (int)json_number_at(change, "1") & 1;

        if (ptt && keyed == 0)
            keyed = json_number_at(change, "0") + 1;
        if (!ptt && keyed != 0 && unkeyed == 0)
            unkeyed = json_number_at(change, "0") + 1;
    }
    assert_in_range(unkeyed - keyed, 2000000, 2200000);
    peer_kill(peer);
    peer_refused(peer_json(shack), "get_trace", "", "invalid");
    shack_destroy(shack);
}

TEST(a_recording_stops_at_its_limit_and_holds_nothing_unless_started)
{
    struct recording recording = { 0 };

    recording_note(&recording, 0, 1);
    assert_null(recording.changes);
    recording_start(&recording, 0, 0);
    for (line_mask i = 1; i < 2 * TRACE_CHANGES_MAX; i++)
        recording_note(&recording, i, i & 1);
    assert_true(recording.full);
    assert_int_equal(recording.count, TRACE_CHANGES_MAX);
    assert_int_equal(recording.end, TRACE_CHANGES_MAX);
    recording_free(&recording);
}

TEST(a_pulse_with_no_length_still_shows_in_the_vcd)
{
    struct vcd vcd = { 0 };

    vcd_begin(&vcd, "my-radio", (const char *[]){ "fc", "data_out[3]" }, 2);
    vcd_change(&vcd, 0, 2);
    vcd_change(&vcd, 70, 3);
    vcd_change(&vcd, 70, 2);
    vcd_end(&vcd, 100);
    assert_contains(vcd.text.data, "$var wire 1 B data_out_3 $end\n");
    assert_contains(vcd.text.data, "#0\n0A\n1B\n#70\n1A\n#71\n0A\n#100\n");
    text_free(&vcd.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(setting_needs_the_configuration_to_allow_it),
        cmocka_unit_test(inputs_unknown_names_and_lines_that_key_are_refused),
        cmocka_unit_test(the_fs5000s_key_and_aerial_tuner_stay_behind_the_guard),
        cmocka_unit_test(nothing_is_set_from_the_key_request_to_the_unkey),
        cmocka_unit_test(after_a_hand_on_the_lines_keying_needs_them_back_and_a_tuning),
        cmocka_unit_test(a_trace_has_the_times_of_the_changes_and_goes_with_its_client),
        cmocka_unit_test(a_recording_stops_at_its_limit_and_holds_nothing_unless_started),
        cmocka_unit_test(a_pulse_with_no_length_still_shows_in_the_vcd),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
