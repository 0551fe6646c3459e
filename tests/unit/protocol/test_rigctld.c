/* rigctld's wire format, as a connection speaks it. */
#include "tests/unit/station/fixture.h"

#define INVALID "RPRT -1\n"
#define END_OF_RANGES "0 0 0 0 0 0 0\n"

/* Each begins on a new connection to a radio on 14.074 MHz. */
static const struct {
    const char *sent, *reply;
} conversations[] = {
    { "fmv\n", "14074000\nUSB\n2700\nVFOA\n" },
    { "\r\n# F 7000000\n \\get_freq\r\n", "14074000\n" },
    { "F 7074000 f\n", OK "7074000\n" },
    { "F\n7074000,000000\nf\n", OK "7074000\n" },
    { "\\set_freq  7.074004e6\nf\n", OK "7074000\n" },
    { "F 7074k\nF nan\nF -5\nf\n", INVALID INVALID INVALID "14074000\n" },
    { "M USB\nf\nt\n", INVALID "0\n" },
    { "M CW 0\nm\nM USB -1\nM USB-D 3000\nm\n", OK "CW\n2700\n" OK OK "PKTUSB\n3000\n" },
    { "+m\n", "get_mode:\nMode: USB\nPassband: 2700\n" OK },
    { ";m\n|\\get_vfo\n", "get_mode:;Mode: USB;Passband: 2700;" OK "get_vfo:|VFO: VFOA|" OK },
    { "+F 14075000\n;F abc\nt\n", "set_freq: 14075000\n" OK "set_freq: abc;" INVALID "0\n" },
    { "+u RIT\n", "get_func: RIT\n0\n" OK },
    { "\\chk_vfo\n+\\chk_vfo\n", "0\nChkVFO: 0\n" },
    { "\\get_lock_mode\n\\get_powerstat\n\x88\n", "0\n" OK "1\n1\n" },
    { "\\set_lock_mode 1\nM CW 0\nm\n", OK OK "USB\n2700\n" },
    { "\\get_vfo_info VFOA\n", "14074000\nUSB\n2700\n0\n0\n" },
    { "\\set_vfo_opt 1\n\\chk_vfo\nF VFOB 7000000\n+f Sub\nf currVFO\nf\n",
      OK "1\n" OK "get_freq: Sub\nFrequency: 7000000\n" OK "14074000\n14074000\n" },
    { "s\nS 1 VFOB\nI 14076000\ns\ni\nf\n", "0\nVFOA\n" OK OK "1\nVFOB\n14076000\n14074000\n" },
    { "K 14076000 CW 600\nk\n", OK "14076000\nCW\n600\n" },
    { "J -300\nj\nu RIT\nU RIT 0\nu RIT\n", OK "-300\n1\n" OK "0\n" },
    { "T 4\nT 3\nt\n", INVALID OK "1\n" },
    { "V VFOX\nv\n", INVALID "VFOA\n" },
    { "Y 1 0\n\\send_cmd T 1\nt\n", "RPRT -11\nRPRT -11\n0\n" },
    { "\\no_such_command T 1\nt\n", "0\n" },
    { "2 0.5 14074000 USB\n", "50000\n" },
    { "t\nq\nT 1\n", "0\n" OK },
};

static void converse(size_t piece)
{
    for (size_t i = 0; i < COUNT_OF(conversations); i++) {
        struct shack *shack = shack_create(KENWOOD);
        struct peer *peer = peer_rigctld(shack, NULL);
        const char *sent = conversations[i].sent;

        for (size_t at = 0; at < strlen(sent); at += piece) {
            text_add_bytes(&peer->unsent, sent + at, strnlen(sent + at, piece));
            peer_send(peer, "");
        }
        shack_run(shack, SECONDS);
        if (strcmp(text_string(&peer->received), conversations[i].reply) != 0)
            fail_msg("%sgot\n%s", sent, text_string(&peer->received));
        shack_destroy(shack);
    }
}

TEST(every_form_of_request_gets_the_reply_that_rigctld_gives)
{
    converse(1000);
}

TEST(it_makes_no_difference_how_the_bytes_are_cut_up)
{
    converse(1);
    converse(3);
}

TEST(a_short_command_needs_no_line_end_and_gpredicts_words_get_one_line)
{
    struct shack *shack = shack_create(KENWOOD);
    struct peer *peer = peer_rigctld(shack, NULL);

    assert_asks(peer, "f", "14074000\n");
    assert_asks(peer, "AOS\nLOS\nt\n", OK OK "0\n");
    shack_destroy(shack);
}

static const char *dump_state(struct peer *peer)
{
    text_clear(&peer->received);
    peer_send(peer, "\\dump_state\n");
    return text_string(&peer->received);
}

TEST(dump_state_describes_the_radio_in_lines_that_old_libraries_can_read)
{
    struct shack *shack = shack_create(KENWOOD "tx_bands = 14000k-14350k 50M-52M");
    const char *dump = dump_state(peer_rigctld(shack, NULL));

    assert_contains(dump,
                    "1\n2\n0\n500000.000000 29999990.000000 0x1c3f -1 -1 0x3 0x1\n" END_OF_RANGES
                    "14000000.000000 14350000.000000 0x1c3f 100000 100000 0x3 0x1\n" END_OF_RANGES
                    "0x1c3f 10\n0 0\n");
    assert_contains(dump, " 15000\n0 0\n10000\n10000\n0\n0\n\n\n0x");
    assert_int_equal(count_lines(strstr(dump, "\n\n\n") + 3), 6);
    for (; *dump; dump += strcspn(dump, "\n") + 1)
        assert_in_range(strcspn(dump, "\n"), 0, 94);
    shack_destroy(shack);
}

TEST(the_tail_of_dump_state_comes_only_after_chk_vfo_on_that_connection)
{
    struct shack *shack = shack_create(ICOM);
    struct peer *modern = peer_rigctld(shack, NULL);

    assert_asks(modern, "\\chk_vfo\n", "0\n");
    const char *dump = dump_state(modern);
    assert_contains(dump, "\nptt_type=0x5\n");
    assert_contains(dump, "\ntargetable_vfo=0x0\n");
    assert_string_equal(dump + strlen(dump) - strlen("\ndone\n"), "\ndone\n");
    assert_null(strchr(dump_state(peer_rigctld(shack, NULL)), '='));
    shack_destroy(shack);
}

TEST(no_refusal_has_the_code_that_rigctl_keeps_quiet_about)
{
    for (int reason = 0; reason < REASON_COUNT; reason++)
        assert_int_not_equal(reason_hamlib_code((enum reason)reason), -6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_of_request_gets_the_reply_that_rigctld_gives),
        cmocka_unit_test(it_makes_no_difference_how_the_bytes_are_cut_up),
        cmocka_unit_test(a_short_command_needs_no_line_end_and_gpredicts_words_get_one_line),
        cmocka_unit_test(dump_state_describes_the_radio_in_lines_that_old_libraries_can_read),
        cmocka_unit_test(the_tail_of_dump_state_comes_only_after_chk_vfo_on_that_connection),
        cmocka_unit_test(no_refusal_has_the_code_that_rigctl_keeps_quiet_about),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
