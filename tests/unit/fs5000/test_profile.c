/* Profiles, and what a configuration makes of them. */
#include "backends/fs5000/profile.h"
#include "daemon/config/config.h"
#include "protocol/saved_text.h"
#include "tests/unit/fs5000/fixture.h"
#include "tests/unit/support/check.h"

#define REAL "[radio spy]\nchip = mcp23017\ndata_out = 0 1 2 3\nfc = 4\nrxon = 6\n"
#define KEYED "ptt_line = 8\nkey_line = 9\n"

static const struct profile_terms terms = { ~(line_mask)0, MILLISECONDS, 3 * SECONDS, SECONDS };
static struct profile profile;

static int line_of(const char *text, const char *needle)
{
    const char *place = strstr(text, needle);
    int line = 1;

    assert_non_null(place);
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

TEST(a_mistake_is_named_with_its_line)
{
    static const struct {
        const char *old, *replacement, *message;
    } cases[] = {
        { "format 1", "format 2", "reads format 1" },
        { "format 1", "[reset] ", "begins with \"format 1\"" },
        { "filters 3 4.5", "filters 5 4.5", "rising" },
        { "set rxon on", "set rxom on", "did you mean rxon?" },
        { "set rxon on", "set rxon high", "on or off" },
        { "set rxon on", "set rxon on on", "left over" },
        { "set rxon on", "sleep 1 s", "unknown step" },
        { "set rxon on", "set data 16", "0 to 15" },
        { "set rxon on", "latch d1 #", "only in [receive_frequency]" },
        { "set rxon on", "latch digit", "only in [latch]" },
        { "set rxon on", "latch #", "a value is" },
        { "set rxon on", "wait 5 #", "with us, ms or s" },
        { "set rxon on", "wait -5 ms", "with us, ms or s" },
        { "set rxon on", "wait 61 s", "60 s at most" },
        { "set rxon on", "await lock on #", "a time is" },
        { "set rxon on", "optional wait 1 s", "only set and await" },
        { "set rxon on", "[latch] #", "already on line" },
        { "set rxon on", "[recever_on]", "did you mean receiver_on?" },
        { "set fc on", "latch 1", "cannot use latch" },
        /* Keying outside the guard, or before the change-over. */
        { "set rxon on", "set ptt on #", "only in [transmitter_on]" },
        { "set rxon on", "set tune on #", "only in [tune_aerial]" },
        { "wait tx_changeover ", "set key on #", "only in [tune_aerial]" },
        { "[transmitter_on]\noptional await lock on 500 ms\nset ptt on",
          "[transmitter_on]\nset tdc on", "needs \"set ptt on\"" },
        /* Holding up an unkey. */
        { "[transmitter_off]\nwait", "[transmitter_off]\nawait lock on 30 s\nwait", "3 s at most" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = profile_with(cases[i].old, cases[i].replacement);
        struct outcome outcome;
        char place[32];

        string_format(place, sizeof place,
                      "my.profile:%d: ", line_of(fs5000_default_profile, cases[i].old));
        if (profile_parse("my.profile", text, &terms, &profile, &outcome))
            fail_msg("accepted \"%s\"", cases[i].replacement);
        assert_contains(outcome.message, place);
        assert_contains(outcome.message, cases[i].message);
    }
}

TEST(latches_cannot_hold_up_an_unkey_during_the_change_over)
{
    const struct profile_terms slow = { terms.wired, 100 * MILLISECONDS, SECONDS, SECONDS };
    const char *text = profile_with("set ptt on", "set ptt on\nlatch 1 2 3 4 5 6 7 8 9 10 11");
    struct outcome outcome;

    assert_false(profile_parse("p", text, &slow, &profile, &outcome));
    assert_contains(outcome.message, "latches of [transmitter_on]");
}

TEST(a_profile_cut_short_anywhere_is_refused_or_whole)
{
    char *text = must_strdup(fs5000_default_profile);
    size_t last_section = (size_t)(strstr(text, "[reset]") - text);
    struct outcome outcome;

    for (size_t length = strlen(text); length-- > 0;) {
        text[length] = '\0';
        assert_true(!profile_parse("p", text, &terms, &profile, &outcome) || length > last_section);
    }
    free(text);
}

TEST(case_blanks_decimal_commas_and_dos_files_make_no_difference)
{
    const char *typed = profile_with("set rxon on", "\tSet\xC2\xA0RXON  On ; why\nWAIT 1,5MS\n#");
    struct text saved = { 0 };
    struct text decoded = { 0 };
    struct outcome outcome;

    text_add(&saved, "\xEF\xBB\xBF");
    for (const char *at = typed; *at; at++)
        text_printf(&saved, "%s%c", *at == '\n' ? "\r" : "", *at);
    text_add(&saved, "\x1A");
    saved_text_decode(saved.data, saved.length, &decoded);
    assert_true(profile_parse("p", decoded.data, &terms, &profile, &outcome));
    assert_int_equal(profile.procedures[OP_RECEIVER_ON].steps[1].time, 1500 * MICROSECONDS);
    text_free(&saved);
    text_free(&decoded);
}

/* The refusal to key, or of a function, or the configuration's error. Empty if there is none. */
static const char *refusal(const char *keys, const char *more, const char *function)
{
    static char answer[400];
    struct text error = { 0 };
    char file[600];

    string_format(file, sizeof file, REAL "%s\n%s\n", keys, more);
    struct config *config = config_parse("test.conf", file, strlen(file), &error);
    const char *why = text_string(&error);

    if (config) {
        const struct caps *caps = &config->radios[0].caps;

        why = function ? caps_find_function(caps, function)->refusal : caps->keying_refusal;
    }
    string_copy(answer, sizeof answer, why ? why : "");
    if (config)
        config_destroy(config);
    text_free(&error);
    return answer;
}

TEST(real_hardware_is_keyed_only_once_the_profile_is_checked)
{
    assert_contains(refusal("model = fs5000", KEYED, NULL), "profile_checked = yes");
    assert_string_equal(refusal("model = fs5000", KEYED "profile_checked = yes", NULL), "");
    assert_contains(refusal("model = fs5000", "profile_checked = yes", NULL), "add ptt_line");
    assert_contains(refusal("model = fs5000", KEYED "profile_checked = yes\nptt = none", NULL),
                    "ptt = none");
}

TEST(a_function_names_the_line_that_it_lacks)
{
    assert_contains(refusal("model = fs5000", KEYED, "tune_aerial"), "add tune ");
    assert_contains(refusal("model = fs5000", KEYED, "low_pass"), "add lpf ");
    assert_string_equal(refusal("model = fs5000", KEYED "tune = 10", "tune_aerial"), "");
    assert_string_equal(refusal("model = fs5000", "", "reset"), "");
    assert_string_equal(
        refusal(keys_with_profile("set lpf filter", "latch 12 filter"), "", "low_pass"), "");
    assert_contains(refusal(keys_with_profile("set fc on", "set fman on"), "", NULL), "add fman ");
}

TEST(settings_that_contradict_each_other_are_refused)
{
    assert_contains(refusal("model = fs5000", "step = 15", NULL), "test.conf:7: ");
    assert_contains(refusal("model = fs5000", "tx_offset = 200500", NULL), "off frequency");
    assert_contains(refusal("model = fs5000", "tx_lowest = 31M", NULL), "below tx_highest");
    assert_contains(refusal("model = fs5000", "narrow_width = 3000", NULL), "less than wide_width");
    assert_contains(refusal("model = fs5000", "ptt = cat", NULL), "no CAT");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mistake_is_named_with_its_line),
        cmocka_unit_test(latches_cannot_hold_up_an_unkey_during_the_change_over),
        cmocka_unit_test(a_profile_cut_short_anywhere_is_refused_or_whole),
        cmocka_unit_test(case_blanks_decimal_commas_and_dos_files_make_no_difference),
        cmocka_unit_test(real_hardware_is_keyed_only_once_the_profile_is_checked),
        cmocka_unit_test(a_function_names_the_line_that_it_lacks),
        cmocka_unit_test(settings_that_contradict_each_other_are_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
