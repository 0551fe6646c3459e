/* shackctl's commands against a scripted daemon. In scripts, ' stands for ". */
#include "clients/shackctl/command.h"
#include "clients/shackctl/dial.h"
#include "clients/shackctl/options.h"
#include "tests/unit/support/check.h"

#define LIST(...) ((const char *const[]){ __VA_ARGS__, NULL })

#define HF                                                                                  \
    "{'name':'hf','min_hz':500000,'max_hz':30000000,'functions':[{'name':'store',"          \
    "'warning':'erases','args':[{'name':'hz','type':'hz'},{'name':'slot','type':'integer'}" \
    "]}]}"
#define VHF                                                                                        \
    "{'id':1,'result':[{'name':'vhf','min_hz':144e6,'max_hz':148e6,'step_hz':5000,'modes':['FM']}" \
    "]}"
#define ONE_RADIO "{'id':1,'result':[" HF "]}"
#define TWO_RADIOS "{'id':1,'result':[" HF ",{'name':'vhf'}]}"
#define STATE(id) "{'id':" #id ",'result':{'radio':'hf','online':true,'hz':7030000}}"
#define KEYED "{'id':2,'result':{'tx':{'state':'transmitting','owner':'me'}}}"
#define PUSHED(tx) "{'method':'state','params':{'radio':'hf','online':true,'tx':" tx "}}"
#define SIGNAL "signal"

static struct {
    struct link link;
    const char *const *script;
    struct text sent;
    char out[4096];
    struct outcome failure;
} fake;

static void add_swapped(struct text *to, const char *from, char old, char new)
{
    for (; *from; from++)
        text_add_char(to, (char)(*from == old ? new : *from));
}

static bool fake_send(UNUSED struct link *link, const char *line, UNUSED struct outcome *outcome)
{
    add_swapped(&fake.sent, line, '"', '\'');
    return true;
}

static enum link_event fake_receive(UNUSED struct link *link, UNUSED nanos deadline,
                                    UNUSED int wake_fd, struct text *line,
                                    UNUSED struct outcome *outcome)
{
    if (!*fake.script)
        return LINK_QUIET;
    const char *next = *fake.script++;

    add_swapped(line, next, '\'', '"');
    return strcmp(next, SIGNAL) == 0 ? LINK_WOKEN : LINK_LINE;
}

static void fake_destroy(UNUSED struct link *link)
{
}

static enum status run(const char *const *arguments, const char *const *script)
{
    static const struct link_ops ops = { fake_send, fake_receive, fake_destroy };
    struct options options;
    struct session session;
    FILE *out = fmemopen(fake.out, sizeof fake.out, "w");

    fake.out[0] = '\0';
    fake.link = (struct link){ &ops, "the fake" };
    fake.script = script;
    text_clear(&fake.sent);
    assert_true(options_parse(arguments, &options, &fake.failure));
    session_start(&session, &fake.link, options.timeout, out, options.json);
    session.own_options = options.own;
    command_run(&session, options.words, options.word_count, options.confirm);
    fake.failure = session.failure;
    session_end(&session);
    fclose(out);
    free(options.words);
    return session.status;
}

static void assert_sends(const char *const *arguments, const char *request)
{
    assert_int_equal(run(arguments, LIST(ONE_RADIO, STATE(2), STATE(3))), STATUS_DONE);
    assert_contains(text_string(&fake.sent), request);
}

static void assert_fails(const char *const *arguments, const char *const *script,
                         enum status status, const char *cause)
{
    assert_int_equal(run(arguments, script), status);
    assert_contains(fake.failure.message, cause);
}

TEST(words_become_requests)
{
    assert_sends(LIST("freq", "HF", "7,030", "MHz"), "{'radio':'hf','hz':7030000}");
    assert_sends(LIST("freq", "b", "14,074"), "'vfo':'B','hz':14074000}");
    assert_sends(LIST("freq", "-1k", "--json"), "'hz':7029000}");
    assert_sends(LIST("mode", "cw", "0.5k"), "'mode':'CW','passband':500}");
    assert_sends(LIST("split", "+2k"), "'on':true,'tx_hz':7032000}");
    assert_sends(LIST("split", "0"), "'on':false}");
    assert_sends(LIST("rit", "1"), "'on':true,'hz':1}");
    assert_sends(LIST("xit", "0"), "'set_xit','params':{'radio':'hf','on':false,'hz':0}");
    assert_sends(LIST("stop"), "'stop','params':{}");
    assert_sends(LIST("stop", "all"), "'stop','params':{}");
    assert_sends(LIST("correction", "20M", "off"),
                 "'clear_correction','params':{'radio':'hf','band':'20m'}");
    assert_sends(LIST("correction", "20m"), "'id':2,'method':'get_correction'");
    assert_sends(LIST("function", "store", "hz=7M", "slot=3", "--confirm"),
                 "'args':{'hz':7000000,'slot':3},'name':'store','confirm':true");
}

TEST(wrong_usage_is_explained)
{
    assert_fails(LIST("frq"), LIST(""), STATUS_USAGE, "did you mean freq?");
    assert_fails(LIST("memory", "import", "--dry-run"), LIST(""), STATUS_USAGE, "mean memories?");
    assert_fails(LIST("mode", "ssb"), LIST(VHF), STATUS_USAGE, "vhf has FM");
    assert_fails(LIST("rit", "of"), LIST(VHF), STATUS_USAGE, "give on, off or an offset");
    assert_fails(LIST("freq", "7M"), LIST(TWO_RADIOS), STATUS_USAGE, "which radio (hf, vhf)");
    assert_fails(LIST("freq", "vfh"), LIST(TWO_RADIOS), STATUS_USAGE, "did you mean vhf?");
    assert_fails(LIST("ptt", "vhf", "on"), LIST(ONE_RADIO), STATUS_USAGE, "the only radio is hf");
    assert_fails(LIST("freq", "14,074k"), LIST(ONE_RADIO), STATUS_USAGE, "ambiguous");
    assert_fails(LIST("rit", "off", "5"), LIST(ONE_RADIO), STATUS_USAGE, "nothing may follow");
    assert_fails(LIST("call", "stop", "{"), LIST(""), STATUS_USAGE, "one JSON object");
    assert_fails(LIST("function", "store"), LIST(ONE_RADIO), STATUS_REFUSED, "--confirm: erases");
}

TEST(an_alarm_comes_before_the_radio_being_offline)
{
    run(LIST("status"),
        LIST(ONE_RADIO, "{'id':2,'result':{'radio':'hf','offline_reason':'no cable',"
                        "'tx':{'alarm':true,'reason':'may be keyed'}}}"));
    assert_contains(fake.out, "ALARM  may be keyed; no cable");
}

TEST(a_bare_number_takes_the_one_unit_that_fits)
{
    struct freq_range wide = { 100 * KHZ, 500 * MHZ };
    struct typed_freq typed;
    struct outcome outcome;

    assert_true(dial_parse("14.074.000", wide, &typed, &outcome));
    assert_int_equal(typed.freq, 14074 * KHZ);
    assert_true(dial_parse("8.3886081306", wide, &typed, &outcome));
    assert_int_equal(typed.freq, INT64_C(8388608130600));
    assert_false(dial_parse("145", wide, &typed, &outcome));
    assert_contains(outcome.message, "write 145kHz or 145MHz");
    assert_false(dial_parse("0", wide, &typed, &outcome));
    assert_int_equal(outcome.reason, REASON_OUT_OF_RANGE);
}

TEST(a_peer_that_is_not_the_daemon_is_unreachable)
{
    assert_fails(LIST("status"), LIST("RPRT -1"), STATUS_UNREACHABLE, "json_port?");
    assert_fails(LIST("status"), LIST(ONE_RADIO), STATUS_UNREACHABLE, "did not answer get_state");
    assert_fails(LIST("watch"), LIST(ONE_RADIO, STATE(2)), STATUS_UNREACHABLE, "did not answer");
}

TEST(text_from_the_daemon_is_made_printable)
{
    assert_fails(LIST("status"), LIST("{'id':null,'error':{'message':'a\\u001b[2Jb'}}"),
                 STATUS_REFUSED, "a?[2Jb");
    run(LIST("mode"), LIST(ONE_RADIO, "{'id':2,'result':{'online':true,'mode':'\\u001b\\nX'}}"));
    assert_string_equal(fake.out, "??X\n");
}

TEST(a_signal_unkeys_even_before_the_key_is_confirmed)
{
    assert_int_equal(run(LIST("ptt", "on"), LIST(ONE_RADIO, SIGNAL, KEYED, STATE(3))), STATUS_DONE);
    assert_contains(text_string(&fake.sent), "'on':false");
    assert_fails(LIST("ptt", "on"), LIST(ONE_RADIO, KEYED, SIGNAL), STATUS_UNREACHABLE,
                 "the unkey was not confirmed");
}

TEST(a_key_that_has_changed_hands_is_left_alone)
{
    assert_fails(LIST("ptt", "on"),
                 LIST(ONE_RADIO, KEYED, PUSHED("{'state':'transmitting','owner':'you'}"), STATE(3)),
                 STATUS_CUT_SHORT, "another client");
    assert_null(strstr(text_string(&fake.sent), "'on':false"));
}

TEST(addresses_take_their_defaults)
{
    static const char *const cases[][2] = {
        { "", "localhost:4530" },
        { ":7", "localhost:7" },
        { "pi", "pi:4530" },
        { "::1", "[::1]:4530" },
        { "[::1]:7", "[::1]:7" },
        { "pi:0", "" },
        { "pi:x", "" },
        { "[::1", "" },
        { "::1]:7", "" },
        { "4530", "" },
        { "wss://pi", "wss://pi:8530" },
        { "https://pi:443/", "wss://pi:443" },
        { "WS://[::1]:7/ws", "ws://[::1]:7" },
        { "wss://pi/x", "" },
        { "ftp://pi", "" },
        { "wss://me@pi", "" },
        { "wss://p i", "" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome;
        struct target target;

        assert_string_equal(target_parse(cases[i][0], &target, &outcome) ? target.name : "",
                            cases[i][1]);
    }
}

static void assert_changes_nothing(const char *const *arguments, const char *cause)
{
    assert_fails(arguments, LIST(VHF), STATUS_USAGE, cause);
    assert_null(strstr(text_string(&fake.sent), "'id':2"));
}

TEST(a_slip_that_would_do_something_else_is_refused)
{
    assert_changes_nothing(LIST("split", "+2"), "add k or M to 2");
    assert_changes_nothing(LIST("freq", "-25"), "add k or M to -25");
    assert_changes_nothing(LIST("shift", "-600"), "add k or M to -600");
    assert_changes_nothing(LIST("step", "25"), "add k or M to 25");
    assert_changes_nothing(LIST("scan", "band", "--step", "25"), "add k or M to 25");
    assert_changes_nothing(LIST("correction", "off", "2m"), "a band comes before it");
    assert_changes_nothing(LIST("shift", "off", "600k"), "one word too many");
    assert_changes_nothing(LIST("band", "40", "20"), "one word too many");
    assert_changes_nothing(LIST("memories", "store", "3", "145.500"), "put --freq before");
    assert_changes_nothing(LIST("memories", "store", "145500"), "a frequency needs --freq");
    assert_changes_nothing(LIST("beacon", "qrss", "E", "--freq", "10.14"), "write 10.14M");
    assert_changes_nothing(LIST("beacon", "configured", "--once"), "takes no text and no options");
}

static void assert_option_refused(const char *const *arguments, const char *message)
{
    struct options options;
    struct outcome outcome;

    assert_false(options_parse(arguments, &options, &outcome));
    assert_string_equal(outcome.message, message);
    free(options.words);
}

TEST(a_misused_option_is_explained)
{
    assert_option_refused(LIST("memories", "edit", "1", "--name"), "--name needs a value after it");
    assert_option_refused(LIST("wspr", "--export", "--dry-run"), "--export needs a value after it");
    assert_option_refused(LIST("wspr", "--once=1"), "--once takes no value");
    assert_option_refused(LIST("wspr", "--frq=1"),
                          "there is no option --frq; did you mean --freq?");
    assert_option_refused(LIST("freq", "--dry-run"),
                          "freq takes no --dry-run; see shackctl help freq");
    assert_option_refused(LIST("--dry-run", "wspr"),
                          "--dry-run is a command's own option, so put it after the command");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_become_requests),
        cmocka_unit_test(wrong_usage_is_explained),
        cmocka_unit_test(an_alarm_comes_before_the_radio_being_offline),
        cmocka_unit_test(a_bare_number_takes_the_one_unit_that_fits),
        cmocka_unit_test(a_peer_that_is_not_the_daemon_is_unreachable),
        cmocka_unit_test(text_from_the_daemon_is_made_printable),
        cmocka_unit_test(a_signal_unkeys_even_before_the_key_is_confirmed),
        cmocka_unit_test(a_key_that_has_changed_hands_is_left_alone),
        cmocka_unit_test(addresses_take_their_defaults),
        cmocka_unit_test(a_slip_that_would_do_something_else_is_refused),
        cmocka_unit_test(a_misused_option_is_explained),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
