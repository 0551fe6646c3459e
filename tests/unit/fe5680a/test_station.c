/* The rubidium as clients see it. */
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define UNIT "model = fe5680a\n"
#define KEEPSAKES "test.simulated-keepsakes.json"
#define FACTORY_FREQ INT64_C(8388608130600)

static freq_t freq_at(const cJSON *object, const char *path)
{
    freq_t freq = 0;

    assert_true(freq_from_hz(json_number_at(object, path), &freq));
    return freq;
}

static const char *refused(struct shack *shack, const char *method, const char *params,
                           const char *reason)
{
    return peer_refused(peer_json(shack), method, params, reason);
}

static void cycle_power(struct shack *shack)
{
    shack_control(shack, NULL, "power off");
    shack_control(shack, NULL, "power on");
    shack_run(shack, 2 * SECONDS);
}

TEST(start_and_exit_read_the_unit_and_leave_it_alone)
{
    struct shack *shack = shack_create("model = FE-5650A");
    const cJSON *now = shack_state(shack, NULL);

    assert_int_equal(freq_at(now, "hz"), FACTORY_FREQ);
    assert_int_equal(freq_at(now, "reference_hz"), INT64_C(50255057012932));
    assert_string_equal(json_text_at(now, "word"), "2ABB5040");
    assert_string_equal(json_text_at(now, "variant"), "programmable");
    assert_true(json_bool_at(now, "locked"));
    assert_false(json_bool_at(now, "assumed"));
    shack_call(shack, "stop", "");
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    shack_destroy(shack);
}

TEST(a_tuning_is_answered_with_the_frequency_really_made)
{
    struct shack *shack = shack_create(UNIT);
    const cJSON *now = shack_call(shack, "set_freq", "'hz':137777.7");

    assert_int_equal(freq_at(now, "hz"), INT64_C(137777704121));
    assert_int_equal(freq_at(now, "output_hz"), INT64_C(137777704121));
    assert_string_equal(json_text_at(now, "word"), "00B3ABE5");
    assert_int_equal(shack_radio(shack, NULL).freq, INT64_C(137777704121));
    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "F 10000000\nf\n", 2),
                        "RPRT 0\n10000000\n");
    shack_call(shack, "set_freq", "'hz':20000000");
    shack_call(shack, "set_mode", "'mode':'CW'");
    refused(shack, "set_freq", "'hz':20000001", "out_of_range");
    refused(shack, "set_freq", "'hz':-1", "out_of_range");
    assert_contains(refused(shack, "set_ptt", "'on':true", "unsupported"), "signal generator");
    shack_destroy(shack);
}

TEST(zero_is_off)
{
    struct shack *shack = shack_create(UNIT);
    const cJSON *now = shack_call(shack, "set_freq", "'hz':0");

    assert_int_equal(freq_at(now, "hz"), 0);
    assert_int_equal(freq_at(now, "output_hz"), 0);
    assert_int_equal(shack_radio(shack, NULL).freq, 0);
    assert_string_equal(peer_ask(peer_rigctld(shack, NULL), "f\nF 3712500\nf\n", 3),
                        "0\nRPRT 0\n3712500\n");
    shack_destroy(shack);
}

TEST(raw_words_are_sent_as_they_are)
{
    struct shack *shack = shack_create(UNIT);
    const cJSON *now =
        shack_call(shack, "run_function", "'name':'set_word','args':{'word':'#32f0ad7c'}");

    assert_int_equal(freq_at(now, "hz"), INT64_C(9999999999404));
    refused(shack, "run_function", "'name':'set_word','args':{'word':'32F0AD7'}", "invalid");
    assert_contains(refused(shack, "run_function", "'name':'set_word','args':{'word':'FFFFFFFF'}",
                            "out_of_range"),
                    "65E15AF8");
    assert_int_equal(shack_radio(shack, NULL).tunings, 1);
    shack_destroy(shack);
}

TEST(a_calibration_pair_replaces_the_reference)
{
    struct shack *shack =
        shack_create(UNIT "calibration_hz = 8388608\ncalibration_word = 2ABB4D86");
    const cJSON *now = shack_call(shack, "set_freq", "'hz':10000000");

    assert_string_equal(json_text_at(now, "word"), "32F0AA49");
    assert_true(json_bool_at(now, "calibrated"));
    assert_in_range(freq_at(now, "hz"), 10 * MHZ - 5851, 10 * MHZ + 5851);
    shack_destroy(shack);
}

TEST(the_default_is_stored_only_when_confirmed)
{
    struct shack *shack = shack_create(UNIT);

    shack_call(shack, "set_freq", "'hz':10000000");
    refused(shack, "run_function", "'name':'store_default'", "unconfirmed");
    cycle_power(shack);
    assert_int_equal(shack_radio(shack, NULL).freq, FACTORY_FREQ);

    shack_call(shack, "set_freq", "'hz':10000000");
    const cJSON *now = shack_call(shack, "run_function", "'name':'store_default','confirm':true");
    assert_string_equal(json_text_at(now, "stored_word"), "32F0AD7C");
    assert_string_equal(json_text_at(now, "replaced_word"), "2ABB5040");
    cycle_power(shack);
    assert_int_equal(shack_radio(shack, NULL).freq, INT64_C(9999999999404));
    shack_destroy(shack);
}

TEST(the_factory_word_is_kept_on_disk_for_good)
{
    struct shack *shack = shack_create(UNIT);
    static const char kept[] =
        "{\"format\":1,\"found_word\":\"2ABB5040\",\"replaced_word\":\"2ABB5040\"}\n";

    shack->disk->full = true;
    shack_call(shack, "run_function", "'name':'store_default','confirm':true");
    shack->disk->full = false;
    shack_restart(shack, true);
    assert_string_equal(memory_disk_read(shack->disk, KEEPSAKES), kept);

    memory_disk_write(shack->disk, KEEPSAKES, "{\"format\":1,\"found_word\":\"2ABB4D86\"}");
    shack_restart(shack, true);
    shack_call(shack, "run_function", "'name':'store_default','confirm':true");
    shack_run(shack, SECONDS);
    assert_contains(memory_disk_read(shack->disk, KEEPSAKES), "\"found_word\":\"2ABB4D86\"");
    assert_contains(memory_disk_read(shack->disk, KEEPSAKES), "\"replaced_word\":\"2ABB5040\"");
    shack_destroy(shack);
}

TEST(a_short_loss_of_power_shows_until_the_next_tuning)
{
    struct shack *shack = shack_create(UNIT);

    shack_call(shack, "set_freq", "'hz':3712500");
    cycle_power(shack);
    const cJSON *now = shack_state(shack, NULL);
    assert_true(json_bool_at(now, "power_lost"));
    assert_false(json_bool_at(now, "locked"));
    assert_int_equal(freq_at(now, "hz"), FACTORY_FREQ);
    assert_false(json_bool_at(shack_call(shack, "set_freq", "'hz':3712500"), "power_lost"));
    shack_run(shack, 300 * SECONDS);
    assert_true(json_bool_at(shack_state(shack, NULL), "locked"));
    shack_destroy(shack);
}

TEST(a_unit_without_power_is_offline)
{
    struct shack *shack = shack_create(UNIT);

    shack_control(shack, NULL, "power off");
    shack_run(shack, 2 * SECONDS);
    assert_false(json_bool_at(shack_state(shack, NULL), "online"));
    assert_null(json_at(shack_state(shack, NULL), "output_hz"));
    assert_contains(refused(shack, "set_freq", "'hz':1000", "offline"), "does not answer");
    shack_control(shack, NULL, "power on");
    shack_run(shack, 2 * SECONDS);
    shack_call(shack, "set_freq", "'hz':1000");
    shack_destroy(shack);
}

TEST(the_binary_kind_is_named_and_trimmed_but_not_tuned)
{
    struct shack *shack = shack_create(UNIT "sim_variant = binary\nsim_offset = 542845184");
    const cJSON *now = shack_state(shack, NULL);

    assert_string_equal(json_text_at(now, "variant"), "binary");
    assert_int_equal(freq_at(now, "hz"), 10 * MHZ);
    assert_int_equal(json_number_at(now, "offset"), 0x205B2900);
    assert_contains(refused(shack, "set_freq", "'hz':7040000", "unsupported"), "fixed 10 MHz");
    refused(shack, "run_function", "'name':'store_default','confirm':true", "unsupported");
    assert_false(json_bool_at(shack_state(shack, NULL), "assumed"));

    now = shack_call(shack, "run_function", "'name':'set_offset','args':{'count':-190}");
    assert_int_equal(freq_at(now, "offset_hz"), -1292);
    assert_int_equal(shack_radio(shack, NULL).freq, 10 * MHZ - 1292);
    cycle_power(shack);
    assert_true(json_bool_at(shack_state(shack, NULL), "power_lost"));

    refused(shack, "run_function", "'name':'store_offset','args':{'count':10}", "unconfirmed");
    now = shack_call(shack, "run_function",
                     "'name':'store_offset','args':{'count':10},'confirm':true");
    assert_int_equal(json_number_at(now, "replaced_offset"), 0x205B2900);
    cycle_power(shack);
    assert_int_equal(shack_radio(shack, NULL).freq, 10 * MHZ + 68);
    shack_destroy(shack);
}

TEST(a_programmable_unit_is_never_sent_an_offset)
{
    struct shack *shack = shack_create(UNIT);

    refused(shack, "run_function", "'name':'set_offset','args':{'count':1}", "unsupported");
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(start_and_exit_read_the_unit_and_leave_it_alone),
        cmocka_unit_test(a_tuning_is_answered_with_the_frequency_really_made),
        cmocka_unit_test(zero_is_off),
        cmocka_unit_test(raw_words_are_sent_as_they_are),
        cmocka_unit_test(a_calibration_pair_replaces_the_reference),
        cmocka_unit_test(the_default_is_stored_only_when_confirmed),
        cmocka_unit_test(the_factory_word_is_kept_on_disk_for_good),
        cmocka_unit_test(a_short_loss_of_power_shows_until_the_next_tuning),
        cmocka_unit_test(a_unit_without_power_is_offline),
        cmocka_unit_test(the_binary_kind_is_named_and_trimmed_but_not_tuned),
        cmocka_unit_test(a_programmable_unit_is_never_sent_an_offset),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
