/* The tunnel against a whole station, with 150 ms of delay each way. */
#include "tests/unit/tunnel/far.h"

#define FTPLUS "model = ft757gx\ncat = kenwood\nkey_line = dtr\n"
#define OK "RPRT 0\n"
#define REFUSED "RPRT -9\n"
#define NO_LINK "RPRT -5\n"

#define assert_reply(program, text, expected) \
    assert_string_equal(far_ask(far, program, text, lines_in(expected)), expected)

static int lines_in(const char *text)
{
    int count = 0;

    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static struct far *on_twenty_metres(const char *config)
{
    struct far *far = far_create(config, "tune transmit");

    shack_call(far->shack, "set_freq", "'hz':14074000");
    far_run(far, SECONDS);
    return far;
}

static bool transmits(struct far *far)
{
    return shack_radio(far->shack, NULL).transmitting;
}

static bool transmits_after_a_while(struct far *far)
{
    far_run(far, SECONDS);
    return transmits(far);
}

static const char *station_says(struct far *far, const char *text)
{
    struct peer *peer = peer_rigctld(far->shack, NULL);

    peer_send(peer, text);
    far_run(far, 2 * MILLISECONDS);
    return text_string(&peer->received);
}

TEST(every_model_reads_as_at_the_station_and_no_read_crosses_the_link)
{
    static const char *const configs[] = { FTPLUS, "model = ft757gx\ntx_bands = any\n",
                                           "model = ic255a\n", "model = fs5000\n",
                                           "model = fe5680a\n" };
    static const char reads[] = "\\chk_vfo\n\\dump_state\n\\dump_caps\n\\get_rig_info\n_ f m v t s "
                                "i x k j z n r o c e\nu LOCK\nl KEYSPD\n\\get_dcd\n"
                                "\\get_lock_mode\n2 0.5 14074000 USB\n+\\get_vfo_info VFOB\nM ?\n";

    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        struct far *far = far_create(configs[i], "view");
        const char *expected = station_says(far, reads);

        assert_string_equal(far_ask(far, far_program(far), reads, 0), expected);
        assert_null(strstr(text_string(&far->sent), "relay"));
        far_destroy(far);
    }
}

TEST(every_command_answers_and_acts_as_at_the_station)
{
    static const char *const script[] = {
        "F 14074004",
        "F 1",
        "F nan",
        "M CW 0",
        "M PKTUSB -1",
        "M USB 2400",
        "S 1 VFOB",
        "I 14076000",
        "X LSB 0",
        "S 0 VFOA",
        "J 120",
        "J 99999",
        "Z -50",
        "U RIT 0",
        "U XIT 0",
        "N 100",
        "N 3",
        "R +",
        "O 200000",
        "R None",
        "G UP",
        "G XCHG",
        "G CPY",
        "G TOGGLE",
        "G BAND_DOWN",
        "G TUNE",
        "E 5",
        "G FROM_VFO",
        "F 7100000",
        "G TO_VFO",
        "G MCL",
        "U LOCK 1",
        "F 7050000",
        "U LOCK 0",
        "L KEYSPD 31",
        "b \xff",
        "F 9000000",
        "T 1",
        "Y 1 1",
        "\\set_lock_mode 1",
        "M AM 0",
        "+F 7010000",
        "F VFOA 7020000",
    };
    static const char reads[] = "\\get_rig_info\nf m v t s j z n r o e u LOCK l KEYSPD\n";
    struct far *far = on_twenty_metres(FTPLUS);
    struct far *near = on_twenty_metres(FTPLUS);
    struct program *program = far_program(far);
    struct peer *peer = peer_rigctld(near->shack, NULL);

    for (size_t i = 0; i < COUNT_OF(script); i++) {
        char line[128];

        string_format(line, sizeof line, "%s\n%s", script[i], reads);
        peer_send(peer, line);
        shack_run(near->shack, SECONDS);
        assert_reply(program, line, text_string(&peer->received));
        text_clear(&peer->received);
        far_run(far, 600 * MILLISECONDS);
        peer_send(peer, reads);
        assert_reply(program, reads, text_string(&peer->received));
        text_clear(&peer->received);
    }
    far_destroy(far);
    far_destroy(near);
}

TEST(a_tuning_is_answered_in_time_and_read_back_and_the_newest_wins)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct program *program = far_program(far);
    struct text burst = { 0 };

    far->delay = SECONDS;
    nanos start = shack_now(far->shack);
    assert_reply(program, "F 14075003\nf\n", OK "14075000\n");
    assert_true(shack_now(far->shack) - start <= 150 * MILLISECONDS);

    for (int i = 1; i <= 100; i++)
        text_printf(&burst, "F %d\n", 14100000 + 10 * i);
    unsigned tunings = shack_radio(far->shack, NULL).tunings;
    far_ask(far, program, burst.data, 100);
    for (int i = 0; i < 30; i++) {
        assert_reply(program, "f\n", "14101000\n");
        far_run(far, 100 * MILLISECONDS);
    }
    assert_int_equal(shack_radio(far->shack, NULL).freq, 14101000 * HZ);
    assert_true(shack_radio(far->shack, NULL).tunings - tunings <= 3);
    text_free(&burst);
    far_destroy(far);
}

TEST(a_look_at_the_other_vfo_is_private_and_a_choice_is_not)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct program *program = far_program(far);

    assert_reply(program, "V VFOB\nF 7030000\nf\n", OK OK "7030000\n");
    assert_reply(far_program(far), "v\nf\n", "VFOA\n14074000\n");
    far_run(far, 250 * MILLISECONDS);
    assert_reply(program, "V VFOA\n", OK);
    far_run(far, 2 * SECONDS);
    assert_null(strstr(text_string(&far->sent), "set_vfo"));
    assert_string_equal(station_says(far, "f i\n"), "14074000\n7030000\n");

    assert_reply(program, "V VFOB\n", OK);
    far_run(far, 2 * SECONDS);
    assert_int_equal(shack_radio(far->shack, NULL).freq, 7030000 * HZ);
    assert_reply(program, "V VFOA\nT 1\n", OK OK);
    assert_int_equal(shack_radio(far->shack, NULL).freq, 14074000 * HZ);
    far_destroy(far);
}

TEST(one_local_program_owns_the_transmitter)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct program *owner = far_program(far);
    struct program *other = far_program(far);

    assert_reply(owner, "T 1\nt\n", OK "1\n");
    assert_reply(other, "T 1\nF 14080000\nT 0\nt\n", REFUSED REFUSED OK "1\n");
    far_kill(far, other);
    far_run(far, 5 * SECONDS);
    assert_true(transmits(far));
    /* This radio retunes only after the unkey, which nothing may then hold up. */
    assert_reply(owner, "F 14080000\nT 1\nT 0\n", OK OK OK);
    assert_false(transmits(far));

    assert_reply(owner, "T 1\n", OK);
    far_kill(far, owner);
    assert_false(transmits_after_a_while(far));
    far_destroy(far);
}

/* This radio takes no tuning until it receives, so each of them waits at the station. */
TEST(tunings_that_wait_for_the_unkey_do_not_keep_it_out)
{
    struct far *far = on_twenty_metres("model = ft757gx\ncat = kenwood\n");
    struct program *program = far_program(far);

    assert_reply(program, "T 1\n", OK);
    for (int i = 0; i < 256; i++)
        assert_reply(program, "F 14080000\n", OK);
    program_feed(program, "T 0\n", 4);
    assert_false(transmits_after_a_while(far));
    far_destroy(far);
}

TEST(a_goodbye_leaves_it_keyed_under_the_heartbeat)
{
    struct far *far = on_twenty_metres(FTPLUS);

    assert_reply(far_program(far), "T 1\n", OK);
    assert_reply(far->programs[0], "q\n", OK);
    assert_true(program_is_done(far->programs[0]));
    assert_true(transmits_after_a_while(far));
    assert_reply(far_program(far), "T 0\n", OK);
    assert_false(transmits(far));

    assert_reply(far_program(far), "T 1\nq\n", OK OK);
    assert_true(transmits_after_a_while(far));
    far->cut = true;
    far_run(far, 3 * SECONDS);
    assert_false(transmits(far));
    far_destroy(far);
}

TEST(a_cut_unkeys_within_three_seconds_and_nothing_is_replayed)
{
    struct far *far = on_twenty_metres(FTPLUS "on_disconnect = hold\n");
    struct program *program = far_program(far);

    assert_reply(program, "T 1\n", OK);
    far->cut = true;
    far_run(far, 3 * SECONDS);
    assert_false(transmits(far));
    assert_reply(program, "F 14080000\nT 0\n", OK OK);
    assert_false(tunnel_is_ready(far->tunnel));
    assert_contains(far->said.data, "set_freq failed after it was answered: the link was lost");
    assert_reply(program, "f\nt\nT 0\nF 14074000\n", "14074000\n0\n" OK OK);
    assert_reply(program, "T 1\nF 14090000\n", NO_LINK NO_LINK);

    shack_call(far->shack, "set_freq", "'hz':14070000");
    text_clear(&far->sent);
    far->cut = false;
    assert_false(transmits_after_a_while(far));
    assert_null(strstr(far->sent.data, "relay"));
    assert_reply(program, "f\nT 1\n", "14070000\n" OK);
    assert_true(transmits(far));
    far_destroy(far);
}

TEST(what_a_proxy_delivers_after_the_tunnel_gave_up_is_not_run)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct peer *old = far->peer;

    far->cut = true;
    text_clear(&far->sent);
    assert_reply(far_program(far), "T 1\n", NO_LINK);
    peer_send(old, far->sent.data);
    far_run(far, SECONDS);
    assert_null(old->session);
    assert_int_equal(shack_radio(far->shack, NULL).keyings, 0);
    far_destroy(far);
}

TEST(a_cut_ends_morse_and_reads_fail_after_the_grace)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct program *program = far_program(far);

    assert_reply(program, "b CQ CQ CQ DE N0CALL N0CALL N0CALL K\n", OK);
    assert_true(transmits_after_a_while(far));
    far->cut = true;
    far_run(far, 3 * SECONDS);
    assert_false(transmits(far));
    far_run(far, 55 * SECONDS);
    assert_reply(program, "f\n", "14074000\n");
    far_run(far, 10 * SECONDS);
    assert_reply(program, "f\n", NO_LINK);
    far->cut = false;
    assert_false(transmits_after_a_while(far));
    assert_reply(program, "f\n", "14074000\n");
    far_destroy(far);
}

TEST(it_does_not_key_after_an_answered_tuning_was_refused)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct program *program = far_program(far);

    shack_call(far->shack, "set_lock", "'on':true"); /* the tunnel has not heard of it yet */
    assert_reply(program, "F 14080000\nT 1\n", OK REFUSED);
    assert_int_equal(shack_radio(far->shack, NULL).keyings, 0);
    assert_reply(program, "f\nT 1\n", "14074000\n" OK);
    assert_reply(program, "T 0\n", OK);

    assert_reply(program, "I 7030000\nV VFOB\nT 1\n", OK OK REFUSED);
    assert_reply(program, "V VFOA\nT 1\n", OK OK);
    far_destroy(far);
}

TEST(refusals_keep_their_codes_though_the_station_is_far)
{
    struct far *far = far_create(FTPLUS, "view");

    assert_reply(far_program(far), "F 14074000\nT 1\nT 0\n", REFUSED REFUSED REFUSED);
    far_destroy(far);

    far = on_twenty_metres(FTPLUS);
    shack_control(far->shack, NULL, "power off");
    far_run(far, 15 * SECONDS);
    assert_reply(far_program(far), "F 14075000\nf\nT 1\n", NO_LINK NO_LINK NO_LINK);
    assert_contains(far->said.data, "test: offline: ");
    far_destroy(far);
}

TEST(it_turns_away_http_endless_requests_and_a_crowd)
{
    struct far *far = on_twenty_metres(FTPLUS);
    struct program *program = far_program(far);
    char endless[5000] = "F ";

    assert_reply(program, "PO", "");
    assert_reply(program, "ST / HTTP/1.1\r\n\r\nT 1\n", "");
    assert_true(program_is_done(program));
    assert_false(transmits_after_a_while(far));

    memset(endless + 2, '1', sizeof endless - 3);
    assert_reply(far_program(far), endless, "RPRT -1\n");
    for (int i = 2; i < 64; i++)
        assert_non_null(far_program(far));
    assert_null(far_program(far));
    assert_contains(far->said.data, "the limit is 64");
    far_destroy(far);
}

TEST(it_survives_nonsense_from_the_station)
{
    static const char *const lines[] = {
        "",
        "[1]",
        "{\"id\":99999}",
        "{\"id\":3,\"result\":[{\"name\":\"test\",\"filters\":7}]}",
        "{\"method\":\"state\",\"params\":{\"radio\":\"test\",\"online\":true,\"vfos\":[]}}",
    };
    struct far *far = on_twenty_metres(FTPLUS);

    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        struct text line = { 0 };

        text_add(&line, lines[i]);
        tunnel_hear(far->tunnel, &line, shack_now(far->shack));
        text_free(&line);
    }
    assert_contains(far_ask(far, far_program(far), "F 1\n\\dump_state\n4 5 1 USB\n", 3), "RPRT -1");
    far_destroy(far);
}

TEST(the_station_refuses_a_bad_relay)
{
    static const char *const bad[] = {
        "'program':0,'command':'set_ptt','args':['1']",
        "'program':65,'command':'set_ptt','args':['1']",
        "'program':1,'command':'get_freq'",
        "'program':1,'command':7",
        "'program':1,'command':'set_ptt'",
        "'program':1,'command':'set_ptt','args':[1]",
        "'program':1,'command':'set_ptt','args':['9']",
        "'program':1,'command':'set_ptt','args':['1'],'target':'C'",
        "'program':1,'command':'set_ptt','args':['1'],'own_vfo':'C'",
        "'program':1,'command':'set_ptt','args':['1'],'memory':-1",
    };
    struct shack *shack = shack_create(FTPLUS);
    struct peer *peer = peer_json(shack);

    for (size_t i = 0; i < COUNT_OF(bad); i++)
        peer_refused(peer, "relay_rigctld", bad[i], "invalid");
    peer_refused(peer, "end_relay", "'program':1,'on_purpose':1", "invalid");

    shack_call(shack, "set_freq", "'hz':14074000");
    peer_call(peer, "relay_rigctld", "'program':1,'command':'set_ptt','args':['1']");
    assert_true(peer->watched_closely);
    peer_kill(peer);
    shack_await(shack, SECONDS, !shack_radio(shack, NULL).transmitting);
    shack_destroy(shack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_reads_as_at_the_station_and_no_read_crosses_the_link),
        cmocka_unit_test(every_command_answers_and_acts_as_at_the_station),
        cmocka_unit_test(a_tuning_is_answered_in_time_and_read_back_and_the_newest_wins),
        cmocka_unit_test(a_look_at_the_other_vfo_is_private_and_a_choice_is_not),
        cmocka_unit_test(one_local_program_owns_the_transmitter),
        cmocka_unit_test(tunings_that_wait_for_the_unkey_do_not_keep_it_out),
        cmocka_unit_test(a_goodbye_leaves_it_keyed_under_the_heartbeat),
        cmocka_unit_test(a_cut_unkeys_within_three_seconds_and_nothing_is_replayed),
        cmocka_unit_test(what_a_proxy_delivers_after_the_tunnel_gave_up_is_not_run),
        cmocka_unit_test(a_cut_ends_morse_and_reads_fail_after_the_grace),
        cmocka_unit_test(it_does_not_key_after_an_answered_tuning_was_refused),
        cmocka_unit_test(refusals_keep_their_codes_though_the_station_is_far),
        cmocka_unit_test(it_turns_away_http_endless_requests_and_a_crowd),
        cmocka_unit_test(it_survives_nonsense_from_the_station),
        cmocka_unit_test(the_station_refuses_a_bad_relay),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
