/* What is posted to a logbook, and when. */
#include "tests/unit/support/check.h"

#include "protocol/reports/pace.h"
#include "protocol/reports/wavelog.h"

static void tune(struct pace *pace, int khz, nanos now)
{
    pace_note(pace, &(struct tuning){ khz * KHZ, khz * KHZ, MODE_CW, MODE_CW }, now);
}

/* Returns when. */
static nanos post(struct pace *pace, bool taken)
{
    nanos now = pace_due(pace);

    pace_begin(pace, now);
    pace_end(pace, taken, now);
    return now;
}

TEST(a_tuning_settles_waits_its_turn_and_is_repeated)
{
    struct pace pace = { .settle = SECONDS, .interval = 5 * SECONDS };

    assert_int_equal(pace_due(&pace), NEVER);
    tune(&pace, 7000, 0);
    tune(&pace, 7001, SECONDS / 2);
    assert_int_equal(post(&pace, true), 3 * SECONDS / 2);
    tune(&pace, 7002, 2 * SECONDS);
    assert_int_equal(post(&pace, true), 13 * SECONDS / 2);
    tune(&pace, 7003, 100 * SECONDS);
    assert_int_equal(pace_due(&pace), 101 * SECONDS);
    tune(&pace, 7002, 100 * SECONDS + 1);
    assert_int_equal(pace_due(&pace), 13 * SECONDS / 2 + PACE_REPEAT);
    pace_note(&pace, NULL, 200 * SECONDS);
    assert_int_equal(pace_due(&pace), NEVER);
}

TEST(a_tuning_that_never_settles_is_posted_every_ten_seconds)
{
    struct pace pace = { .settle = SECONDS, .interval = 2 * SECONDS };
    int posts = 0;

    for (int step = 0; step < 130; step++) {
        nanos now = step * SECONDS / 2;

        if (pace_due(&pace) <= now)
            posts += post(&pace, true) > 0;
        tune(&pace, 145800 + step, now);
    }
    assert_int_equal(posts, 6);
}

TEST(failures_back_off_to_five_minutes_and_a_success_ends_that)
{
    static const int waits[] = { 4, 8, 16, 32, 64, 128, 256, 300, 300 };
    struct pace pace = { .interval = 2 * SECONDS };

    tune(&pace, 7000, 0);
    for (size_t i = 0; i < COUNT_OF(waits); i++) {
        nanos now = post(&pace, false);

        assert_int_equal(pace_due(&pace) - now, waits[i] * SECONDS);
    }
    nanos now = post(&pace, true);

    tune(&pace, 7001, now);
    assert_int_equal(pace_due(&pace) - now, 2 * SECONDS);
}

TEST(in_split_the_frequency_is_the_transmit_side)
{
    struct text out = { 0 };

    wavelog_write("k", "a\"b", &(struct tuning){ 7010 * KHZ, 7150 * KHZ, MODE_CWR, MODE_PKTLSB },
                  86460 * SECONDS, &out);
    assert_string_equal(out.data, "{\"key\":\"k\",\"radio\":\"a\\\"b\",\"frequency\":7150000,"
                                  "\"mode\":\"LSB\",\"frequency_rx\":7010000,\"mode_rx\":\"CW\","
                                  "\"timestamp\":\"1970/01/02 00:01\"}");
    text_free(&out);
}

TEST(addresses_lead_to_the_radio_interface)
{
    static const char *const good[][2] = {
        { "HTTPS://log", "/index.php/api/radio" },
        { "https://[::1]:443/w/index.php/", "/w/index.php/api/radio" },
        { "http://log:443/api/radio", "/api/radio" },
    };
    static const char *const bad[] = { "log",
                                       "ftp://log",
                                       "http://",
                                       "http://me:secret@log",
                                       "http://log/?secret",
                                       "http://log/a b",
                                       "http://::1/" };
    struct url url;
    struct outcome outcome;

    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(wavelog_parse_url(good[i][0], &url, &outcome));
        assert_string_equal(url.path, good[i][1]);
        assert_int_equal(url.server.port, 443);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(wavelog_parse_url(bad[i], &url, &outcome));
        assert_null(strstr(outcome.message, "secret"));
    }
}

TEST(a_key_file_holds_one_word)
{
    char key[WAVELOG_KEY_SIZE];
    struct outcome outcome;

    assert_true(wavelog_parse_key("\n wl12ab \n\n", key, &outcome));
    assert_string_equal(key, "wl12ab");
    assert_false(wavelog_parse_key("\n", key, &outcome));
    assert_false(wavelog_parse_key("\"wl12ab\"", key, &outcome));
    assert_false(wavelog_parse_key("key = wl12ab", key, &outcome));
    assert_null(strstr(outcome.message, "wl12ab"));
}

TEST(only_a_logbooks_own_word_counts_as_success)
{
    static const struct {
        const char *body;
        int status;
        enum post_fault fault;
    } cases[] = {
        { "<b>Deprecated</b>{\"status\":\"success\"}\n", 200, POST_TAKEN },
        { "", 200, POST_NOT_A_LOGBOOK },
        { "{\"status\":\"failed\",\"reason\":\"missing api key\"}", 200, POST_BAD_KEY },
        { "{\"status\":\"failed\",\"reason\":\"no radio for wl12ab\"}", 404, POST_REFUSED },
        { "", 302, POST_REDIRECTED },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct wavelog_reply reply = { .status = cases[i].status, .location = "/?wl12ab" };
        struct verdict verdict;

        text_add(&reply.body, cases[i].body);
        wavelog_judge(&reply, "wl12ab", &verdict);
        assert_int_equal(verdict.fault, cases[i].fault);
        assert_null(strstr(verdict.outcome.message, "wl12ab"));
        text_free(&reply.body);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tuning_settles_waits_its_turn_and_is_repeated),
        cmocka_unit_test(a_tuning_that_never_settles_is_posted_every_ten_seconds),
        cmocka_unit_test(failures_back_off_to_five_minutes_and_a_success_ends_that),
        cmocka_unit_test(in_split_the_frequency_is_the_transmit_side),
        cmocka_unit_test(addresses_lead_to_the_radio_interface),
        cmocka_unit_test(a_key_file_holds_one_word),
        cmocka_unit_test(only_a_logbooks_own_word_counts_as_success),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
