/* A rigctld's replies, as bytes. */
#include "backends/rigctld/remote.h"
#include "tests/unit/support/check.h"

#define NO_RANGE "0 0 0 0 0 0 0\n"
#define DUMP(body) "dump_state:\n1\n3073\n0\n" body "RPRT 0\n"

static struct reply_reader reader;

/* The last reply that the text completes, or NULL. */
static const struct reply *feed(const char *text)
{
    static struct reply last;
    const struct reply *found = NULL;

    for (; *text; text++) {
        const struct reply *reply = reply_take_byte(&reader, (uint8_t)*text);

        if (reply) {
            last = *reply;
            found = &last;
        }
    }
    return found;
}

static struct caps caps_from(const char *dump)
{
    const struct reply *reply = feed(dump);
    struct caps caps = { .ptt = PTT_CAT };
    struct outcome outcome;

    assert_true(abilities_check(&reply->abilities, &outcome));
    rigctld_guess_caps(&(struct rigctld_settings){ 0 }, PTT_CAT, &caps);
    abilities_narrow(&reply->abilities, &caps);
    return caps;
}

TEST(values_come_with_or_without_labels)
{
    const struct reply *reply =
        feed("get_mode: currVFO\r\nMode: FM-D\r\nPassband: 15000\r\nRPRT 0\r\n");

    assert_string_equal(reply->name, "get_mode");
    assert_string_equal(reply->values[0], "FM-D");
    assert_string_equal(reply->values[1], "15000");
    assert_string_equal(feed("get_func: XIT\n1\nRPRT 0\n")->values[0], "1");
    assert_string_equal(feed("ChkVFO: 1\n")->values[0], "1");
    assert_string_equal(feed("CHKVFO 0\n")->values[0], "0");
}

TEST(noise_and_broken_replies_pass_for_no_success)
{
    assert_null(feed("HTTP/1.1 400 Bad Request\n\xff\xfe\n14074000\nRPRT 0\n"));
    assert_int_equal(feed("RPRT -20\n")->code, -20);
    assert_true(feed("set_ptt: 0\nRPRT zero\n")->code < 0);
    assert_string_equal(feed("get_freq:\nget_ptt:\nPTT: 0\nRPRT 0\n")->name, "get_ptt");
    feed("get_freq:\nFrequency: 1");
    for (int i = 0; i < 1000; i++)
        feed("0");
    assert_string_equal(feed("\nRPRT 0\n")->values[0], "");
}

TEST(a_late_reply_is_no_answer_to_another_request)
{
    assert_false(remote_is_answer(ASK_UNKEY, feed("set_ptt: currVFO 1\nRPRT 0\n")));
    assert_false(remote_is_answer(ASK_UNKEY, feed("set_freq: 0\nRPRT 0\n")));
    assert_true(remote_is_answer(ASK_UNKEY, feed("set_ptt: currVFO 0\nRPRT 0\n")));
}

TEST(a_dump_gives_ranges_step_modes_and_filters)
{
    struct caps caps =
        caps_from(DUMP("118000000.000000 174000000.000000 0x21 -1 -1 0x3 0x0\n"
                       "400000000,000000 470000001,000000 0x20 -1 -1 0x3 0x0\n" NO_RANGE
                       "144000000 146000000 0x20 5000 50000 0x3 0x0\n"
                       "144000000 148000000 0x1 5000 25000 0x3 0x0\n" NO_RANGE
                       "0x21 5000\n0x21 6250\n0 0\n0x20 0\n0x20 12000\n0 0\n"
                       "0\n0\n0\n0\n\n\nptt_type=0x0\ndone\n"));

    assert_int_equal(caps.tunes.low, 118 * MHZ);
    assert_int_equal(caps.tunes.high, 470 * MHZ);
    assert_int_equal(caps.step, 1250 * HZ);
    assert_string_equal(mode_list(caps.modes).text, "AM FM");
    assert_int_equal(caps_normal_width(&caps, MODE_FM), 12000);
    assert_int_equal(caps.transmits.count, 1);
    assert_int_equal(caps.transmits.ranges[0].high, 148 * MHZ);
    assert_int_equal(caps.max_milliwatts, 50000);
    assert_contains(caps.keying_refusal, "-P RIG");
}

TEST(a_receiver_has_no_bands_and_an_empty_dump_leaves_the_guess)
{
    assert_int_equal(
        caps_from(DUMP("1000 2000 0x1 -1 -1 0 0\n" NO_RANGE NO_RANGE "0 0\n0 0\n")).transmits.count,
        0);
    assert_true(caps_from(DUMP(NO_RANGE NO_RANGE "0 0\n0 0\n")).tunes.high > 1000 * MHZ);
}

TEST(a_bad_dump_is_refused_with_its_line)
{
    struct outcome outcome;

    assert_false(abilities_check(&feed(DUMP("1000 nan 0x1 -1 -1 0 0\n"))->abilities, &outcome));
    assert_contains(outcome.message, "line 4");
    assert_false(abilities_check(&feed(DUMP(NO_RANGE))->abilities, &outcome));
    assert_contains(outcome.message, "ends after");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_come_with_or_without_labels),
        cmocka_unit_test(noise_and_broken_replies_pass_for_no_success),
        cmocka_unit_test(a_late_reply_is_no_answer_to_another_request),
        cmocka_unit_test(a_dump_gives_ranges_step_modes_and_filters),
        cmocka_unit_test(a_receiver_has_no_bands_and_an_empty_dump_leaves_the_guess),
        cmocka_unit_test(a_bad_dump_is_refused_with_its_line),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
