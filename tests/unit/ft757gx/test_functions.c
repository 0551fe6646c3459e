/* The radio's own functions, as a JSON client runs them. */
#include "backends/ft757gx/frame_script.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

static struct shack *shack_with(const char *keys)
{
    char text[200];

    string_format(text, sizeof text, "model = ft757gx\n%s", keys);
    struct shack *shack = shack_create(text);
    shack_run(shack, 2 * SECONDS);
    return shack;
}

static const char *params(const char *name, const char *args)
{
    static char text[200];

    string_format(text, sizeof text, "'name':'%s','args':{%s},'confirm':true", name, args);
    return text;
}

static const cJSON *run(struct shack *shack, const char *name, const char *args)
{
    return shack_call(shack, "run_function", params(name, args));
}

static void tune(struct shack *shack, int khz)
{
    char text[32];

    string_format(text, sizeof text, "'hz':%d000", khz);
    shack_call(shack, "set_freq", text);
}

static void assert_on(struct shack *shack, int khz)
{
    assert_int_equal(shack_radio(shack, NULL).freq, khz * KHZ);
}

static void assert_moves_to(struct shack *shack, const char *name, int khz)
{
    run(shack, name, "");
    assert_on(shack, khz);
    peer_refused(shack->own, "set_ptt", "'on':true", "unknown_freq");
}

TEST(the_stock_opcodes_work_and_a_moved_radio_is_not_keyed)
{
    static const char *const radios[] = { "cat = yaesu", "cat = yaesu\nsim_cpu = 1.3",
                                          "cat = ftplus\nfirmware = 1.3" };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_with(radios[i]);

        tune(shack, 7030);
        run(shack, "vfo_to_memory", "");
        run(shack, "toggle_dial_lock", "");
        tune(shack, 21030);
        assert_moves_to(shack, "swap_memory", 7030);
        assert_moves_to(shack, "toggle_memory_recall", 21030);
        assert_moves_to(shack, "toggle_memory_recall", 7030);
        tune(shack, 7040);
        assert_moves_to(shack, "band_up", 10100);
        tune(shack, 7040);
        assert_moves_to(shack, "band_down", 3500);
        tune(shack, 7040);
        assert_moves_to(shack, "toggle_vfo", 14074);
        tune(shack, 7040);
        assert_moves_to(shack, "memory_to_vfo", 21030);
        shack_destroy(shack);
    }
}

TEST(shackd_does_not_key_while_the_radios_own_split_or_clarifier_is_on)
{
    static const char *const names[] = { "toggle_split", "toggle_clarifier",
                                         "toggle_memory_recall" };
    struct shack *shack = shack_with("cat = yaesu");

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        run(shack, names[i], "");
        tune(shack, 7030);
        peer_refused(shack->own, "set_ptt", "'on':true", "unknown_freq");
        assert_contains(json_text_at(shack_state(shack, NULL), "tx_unknown"), names[i]);
        run(shack, names[i], "");
        tune(shack, 7030);
        shack_call(shack, "set_ptt", "'on':true");
        shack_run(shack, MILLISECONDS);
        shack_call(shack, "stop", "");
    }
    assert_int_equal(shack_radio(shack, NULL).keyings, COUNT_OF(names));
    shack_destroy(shack);
}

TEST(in_kenwood_mode_a_split_out_of_band_is_seen_and_unkeyed)
{
    static const char *const radios[] = { "cat = kenwood\nptt = rts\nfirmware = 1.3",
                                          "cat = kenwood\nptt = rts\nfirmware = 1.6" };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_with(radios[i]);

        run(shack, "select_vfo_b", "");
        tune(shack, 12000);
        run(shack, "select_vfo_a", "");
        shack_control(shack, NULL, "key split");
        shack_call(shack, "set_ptt", "'on':true");
        shack_run(shack, 600 * MILLISECONDS);
        assert_false(shack_radio(shack, NULL).transmitting);
        shack_destroy(shack);
    }
}

TEST(all_fifteen_memories_are_written_and_a_reset_erases_them)
{
    struct shack *shack = shack_with("cat = ftplus\nfirmware = 1.3");
    char args[48];

    for (int channel = 0; channel < 15; channel++) {
        string_format(args, sizeof args, "'channel':%d,'hz':%d004", channel, 3500 + channel);
        run(shack, "write_memory", args);
    }
    assert_on(shack, 14074);
    run(shack, "toggle_memory_recall", "");
    for (int channel = 0; channel < 15; channel++) {
        assert_on(shack, 3500 + channel);
        run(shack, "band_up", "");
    }
    peer_refused(shack->own, "run_function", "'name':'reset_eeprom'", "unconfirmed");
    run(shack, "reset_eeprom", "");
    tune(shack, 21000);
    assert_moves_to(shack, "memory_to_vfo", 7000);
    shack_destroy(shack);
}

TEST(cb_mode_leaves_cat_refused_until_the_owner_says_otherwise)
{
    struct shack *shack = shack_with("cat = ftplus\nfirmware = 1.3\nsim_wideband = no");

    run(shack, "toggle_wideband", "");
    assert_moves_to(shack, "enter_cb_mode", 27185);
    assert_contains(peer_refused(shack->own, "set_freq", "'hz':7030000", "blocked"), "CB mode");
    shack_control(shack, NULL, "power off");
    shack_control(shack, NULL, "power on");
    shack_run(shack, SECONDS);
    run(shack, "assume_normal", "");
    tune(shack, 7030);
    assert_on(shack, 7030);
    shack_destroy(shack);
}

TEST(a_restarting_radio_is_waited_for)
{
    static const char *const cases[][3] = {
        { "1.3", "set_dial_speeds", "'step1':50,'step2':100,'step3':250,'step4':590" },
        { "1.3", "restart", "" },
        { "1.6", "restart", "" },
        { "1.6", "reset_eeprom", "" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char keys[48];

        string_format(keys, sizeof keys, "cat = ftplus\nfirmware = %s", cases[i][0]);
        struct shack *shack = shack_with(keys);
        run(shack, cases[i][1], cases[i][2]);
        tune(shack, 3573);
        assert_on(shack, 3573);
        shack_destroy(shack);
    }
}

TEST(frames_that_leave_no_trace_are_as_recorded)
{
    struct ft757_options options = { .cat = CAT_FTPLUS };
    struct script script = { .options = &options };
    struct function function = { .id = FUNCTION_DIAL_LOCK };
    struct job job = { .function = &function,
                       .args = { value_freq(50 * HZ), value_freq(100 * HZ), value_freq(250 * HZ),
                                 value_freq(500 * HZ) } };

    script_add_function(&script, &job, FIRMWARE_1_3);
    function.id = FUNCTION_DIAL_SPEEDS;
    script_add_function(&script, &job, FIRMWARE_1_3);
    assert_memory_equal(script.bursts[0].bytes, "\0\0\0\0\x04", FRAME_SIZE);
    assert_memory_equal(script.bursts[1].bytes, "\x05\x0A\x19\x32\xFB", FRAME_SIZE);
}

TEST(what_would_be_ignored_is_refused_with_the_reason)
{
    static const char *const cases[][5] = {
        { "cat = yaesu", "reset_eeprom", "", "unsupported", "stock CPU" },
        { "cat = ftplus", "write_memory", "'channel':1,'hz':7e6", "unsupported", "1.6 ignores" },
        { "cat = ftplus\nfirmware = 1.6", "enter_cb_mode", "", "unsupported", "1.6 ignores" },
        { "cat = ftplus", "swap_memory", "", "unsupported", "stale copy" },
        { "cat = ftplus\nsim_cpu = 1.3", "enter_cb_mode", "", "unsupported", "firmware = 1.3" },
        { "cat = ftplus", "set_autosave", "'on':true", "unsupported", "cat = kenwood" },
        { "cat = kenwood", "toggle_split", "", "unsupported", "cat = ftplus" },
        { "cat = kenwood", "toggle_dial_lock", "", "unsupported", "stops the dial" },
        { "cat = kenwood\nsim_cpu = 1.3", "set_cb_band", "'band':8", "unsupported", "1.3 ignores" },
        { "cat = kenwood", "set_id_reply", "'on':true", "unsupported", "1.6 ignores" },
        { "cat = kenwood", "set_baud", "'baud':5000", "invalid", "9600" },
        { "cat = ftplus\nfirmware = 1.3", "set_dial_speeds",
          "'step1':15,'step2':20,'step3':30,'step4':40", "invalid", "multiple of 10 Hz" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct shack *shack = shack_with(cases[i][0]);
        const char *message = peer_refused(peer_json(shack), "run_function",
                                           params(cases[i][1], cases[i][2]), cases[i][3]);

        assert_contains(message, cases[i][4]);
        assert_on(shack, 14074);
        shack_destroy(shack);
    }
}

static void assert_reads(struct shack *shack, const char *name, int khz)
{
    int hz = (int)json_number_at(run(shack, name, ""), "hz");

    if (hz != khz * 1000)
        fail_msg("%s gave %d Hz", name, hz);
    assert_on(shack, khz);
}

TEST(kenwood_keys_act_once_whichever_byte_is_lost)
{
    for (int round = 0; round < 2 * 40; round++) {
        struct shack *shack = shack_with(round % 2 ? "cat = kenwood\nsim_cpu = 1.3\nsim_freq = 7M"
                                                   : "cat = kenwood\nsim_freq = 7M");
        char fault[16];

        string_format(fault, sizeof fault, "lose %d", round / 2 + 1);
        shack_control(shack, NULL, fault);
        assert_reads(shack, "toggle_vfo", 7000);
        assert_reads(shack, "band_up", 10100);
        tune(shack, 10120);
        assert_reads(shack, "recall_memory", 7000);
        assert_reads(shack, "select_vfo_b", 10120);
        assert_reads(shack, "band_down", 7000);
        assert_string_equal(json_text_at(run(shack, "select_vfo_a", ""), "panel_vfo"), "A");
        assert_int_equal(shack_radio(shack, NULL).keyings, 0);
        shack_abandon(shack);
    }
}

TEST(the_settings_of_1_6_are_confirmed_and_a_new_rate_waits_for_a_restart)
{
    struct shack *shack = shack_with("cat = kenwood");

    run(shack, "set_dial_acceleration", "'level':2");
    run(shack, "set_autosave", "'on':false");
    run(shack, "set_fine_tuning", "'on':true");
    run(shack, "set_cb_channel", "'channel':11"); /* its reply holds a second semicolon */
    run(shack, "set_cb_channel", "'channel':9");
    run(shack, "set_cb_band", "'band':8");
    run(shack, "set_baud", "'baud':9600");
    tune(shack, 7030);
    assert_int_equal(shack_radio(shack, NULL).violations, 0);
    shack_control(shack, NULL, "power off");
    shack_control(shack, NULL, "power on");
    shack_run(shack, 10 * SECONDS);
    peer_refused(shack->own, "set_freq", "'hz':7040000", "offline");
    shack_abandon(shack);
}

TEST(only_1_3_in_kenwood_mode_wears_its_eeprom_by_tuning)
{
    static const char *const radios[] = { "cat = kenwood\nsim_cpu = 1.3", "cat = kenwood",
                                          "cat = ftplus\nfirmware = 1.3" };

    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        struct shack *shack = shack_with(radios[i]);

        assert_int_equal(cJSON_HasObjectItem(shack_state(shack, NULL), "tuning_wears_eeprom"),
                         i == 0);
        shack_destroy(shack);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stock_opcodes_work_and_a_moved_radio_is_not_keyed),
        cmocka_unit_test(shackd_does_not_key_while_the_radios_own_split_or_clarifier_is_on),
        cmocka_unit_test(in_kenwood_mode_a_split_out_of_band_is_seen_and_unkeyed),
        cmocka_unit_test(all_fifteen_memories_are_written_and_a_reset_erases_them),
        cmocka_unit_test(cb_mode_leaves_cat_refused_until_the_owner_says_otherwise),
        cmocka_unit_test(a_restarting_radio_is_waited_for),
        cmocka_unit_test(frames_that_leave_no_trace_are_as_recorded),
        cmocka_unit_test(what_would_be_ignored_is_refused_with_the_reason),
        cmocka_unit_test(kenwood_keys_act_once_whichever_byte_is_lost),
        cmocka_unit_test(the_settings_of_1_6_are_confirmed_and_a_new_rate_waits_for_a_restart),
        cmocka_unit_test(only_1_3_in_kenwood_mode_wears_its_eeprom_by_tuning),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
