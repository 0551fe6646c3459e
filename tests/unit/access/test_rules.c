/* Rights by address, clients without any, the roll, and the heartbeat. */
#include "tests/unit/access/guarded.h"

#define LAN(rights) "[access lan]\nfrom = 192.0.2.0/24\nrights = " rights "\n"
#define HOST "192.0.2.9"

static int rights_on_hf(struct guarded *guarded, const char *address)
{
    return cJSON_GetArraySize(
        json_at(peer_call(json_from(guarded, address, false), "whoami", ""), "rights.hf"));
}

static bool has_heard(struct peer *peer, const char *text)
{
    shack_run(peer->shack, SECONDS);

    bool heard = strstr(text_string(&peer->received), text) != NULL;
    text_clear(&peer->received);
    return heard;
}

TEST(the_narrowest_range_decides)
{
    struct guarded guarded = guarded_create("[access tv]\nfrom = 192.0.2.128/25\n" LAN(
        "all") "[access six]\nfrom = 2001:db8::/33\nrights = hf:tune\ncleartext = yes\n");

    assert_int_equal(rights_on_hf(&guarded, "192.0.2.127"), 4);
    assert_int_equal(rights_on_hf(&guarded, "::ffff:192.0.2.127"), 4);
    assert_int_equal(rights_on_hf(&guarded, "192.0.2.128"), 0);
    assert_int_equal(rights_on_hf(&guarded, "2001:db8:7fff::1%eth0"), 2);
    assert_int_equal(rights_on_hf(&guarded, "2001:db8:8000::1"), 0);
    assert_int_equal(rights_on_hf(&guarded, "c000:200::"), 0);
    assert_int_equal(rights_on_hf(&guarded, "?"), 0);
    assert_true(access_allows_cleartext(guarded.access, "::1"));
    assert_true(access_allows_cleartext(guarded.access, "2001:db8::1"));
    assert_false(access_allows_cleartext(guarded.access, HOST));
    assert_true(access_knows(guarded.access, "192.0.2.128"));
    assert_false(access_knows(guarded.access, "198.51.100.1"));
    guarded_destroy(&guarded);
}

TEST(loopback_has_everything_until_a_rule_names_any_of_it)
{
    struct guarded guarded = guarded_create("[access all]\nfrom = any\n");

    assert_int_equal(rights_on_hf(&guarded, "::1"), 4);
    assert_int_equal(rights_on_hf(&guarded, NULL), 4);
    guarded_reload(&guarded, "[access proxy]\nfrom = 127.0.0.1\nrights = view\n");
    assert_int_equal(rights_on_hf(&guarded, "127.0.0.1"), 1);
    assert_int_equal(rights_on_hf(&guarded, "::1"), 0);
    guarded_destroy(&guarded);
}

TEST(a_radio_that_may_not_be_viewed_is_never_named)
{
    struct guarded guarded = guarded_create(LAN("hf:tune"));
    struct peer *guest = json_from(&guarded, HOST, false);

    assert_int_equal(cJSON_GetArraySize(peer_call(guest, "list_radios", "")), 1);
    assert_string_equal(json_text_at(peer_call(guest, "get_state", ""), "radio"), "hf");
    assert_string_equal(json_text_at(peer_call(guest, "stop", ""), "radio"), "hf");
    assert_null(strstr(peer_refused(guest, "get_state", "'radio':'x'", "denied"), "rb"));
    peer_call(guest, "subscribe", "");
    shack_call(guarded.shack, "set_freq", ON_RB ",'hz':10000100");
    assert_false(has_heard(guest, "\"rb\""));
    guarded_destroy(&guarded);
}

TEST(a_reload_takes_and_gives_the_pushes)
{
    struct guarded guarded = guarded_create(LAN("view"));
    struct peer *guest = json_from(&guarded, HOST, false);

    peer_call(guest, "subscribe", "");
    guarded_reload(&guarded, LAN("rb:view"));
    assert_true(has_heard(guest, "reloaded"));
    key_hf(&guarded, guarded.owner);
    peer_call(guarded.owner, "stop", ON_HF);
    assert_false(has_heard(guest, "\"hf\""));
    guarded_reload(&guarded, LAN("view"));
    assert_true(has_heard(guest, "14074000"));
    guarded_destroy(&guarded);
}

TEST(a_late_reply_shows_no_state_to_one_who_may_no_longer_view_it)
{
    struct guarded guarded = guarded_create(LAN("tune"));
    struct peer *guest = json_from(&guarded, HOST, false);

    key_hf(&guarded, guarded.owner);
    peer_call(guarded.owner, "send_morse", ON_HF ",'text':'CQ'");
    int waiting = peer_start(guest, "wait_morse", ON_HF);

    guarded_reload(&guarded, LAN("rb:view"));
    assert_true(cJSON_IsNull(json_at(peer_reply(guest, waiting), "result")));
    guarded_destroy(&guarded);
}

TEST(a_reload_ends_a_transmission_only_if_its_sender_lost_the_right)
{
    struct guarded guarded = guarded_create(LAN("all"));
    struct peer *guest = rigctld_from(&guarded, HOST);

    assert_string_equal(peer_ask(guest, "F 14074000\nT 1\nq\n", 3), "RPRT 0\nRPRT 0\nRPRT 0\n");
    guarded_reload(&guarded, LAN("hf:transmit"));
    assert_true(hf_transmits(&guarded));
    guarded_reload(&guarded, LAN("hf:tune rb:all"));
    assert_false(hf_transmits(&guarded));
    key_hf(&guarded, guarded.owner);
    guarded_reload(&guarded, "");
    assert_true(hf_transmits(&guarded));
    guarded_destroy(&guarded);
}

TEST(a_flood_of_strangers_pushes_out_only_its_own)
{
    struct guarded guarded = guarded_create("[access tokens]\nfrom = any\n");
    struct peer *patient = json_from(&guarded, HOST, true);
    int open = 0;
    char address[ADDRESS_SIZE];

    for (int i = 0; i < 200; i++) {
        string_format(address, sizeof address, "2001:db8:%d::%d", i % 10, i);
        json_from(&guarded, address, true);
    }
    shack_run(guarded.shack, SECONDS);
    for (const struct peer *each = guarded.shack->peers; each; each = each->next)
        open += each->session && !grant_anywhere(each->session->client.grant);
    assert_int_equal(open, STRANGERS_MAX);
    assert_non_null(patient->session);
    shack_run(guarded.shack, 60 * SECONDS);
    assert_null(patient->session);
    assert_non_null(guarded.owner->session);
    guarded_destroy(&guarded);
}

TEST(a_strangers_long_line_is_not_kept)
{
    struct guarded guarded = guarded_create("");
    struct peer *stranger = json_from(&guarded, HOST, true);
    char chunk[5000] = { 0 };

    memset(chunk, 'x', sizeof chunk - 1);
    for (int i = 0; i < 20; i++)
        peer_send(stranger, chunk);
    assert_int_equal(stranger->session->input.length, 0);
    assert_true(has_heard(stranger, "at most 4096 bytes before a login"));
    guarded_destroy(&guarded);
}

TEST(the_roll_shows_a_viewer_no_names_and_tells_of_changes_once)
{
    struct guarded guarded = guarded_create(LAN("view"));
    struct peer *viewer = json_from(&guarded, HOST, false);

    peer_call(viewer, "subscribe", "");
    has_heard(viewer, "");
    json_from(&guarded, "198.51.100.1", false);
    assert_false(has_heard(viewer, "\"clients\""));
    rigctld_from(&guarded, HOST);
    peer_kill(rigctld_from(&guarded, HOST));
    shack_run(guarded.shack, SECONDS);
    assert_string_equal(text_string(&viewer->received),
                        "{\"jsonrpc\":\"2.0\",\"method\":\"clients\",\"params\":{}}\n");
    has_heard(viewer, "");
    key_hf(&guarded, guarded.owner);
    assert_true(has_heard(viewer, "\"clients\""));

    const cJSON *roll = peer_call(viewer, "list_clients", "");
    assert_int_equal(cJSON_GetArraySize(roll), 3);
    assert_string_equal(json_text_at(roll, "0.name"), "json client 1");
    assert_true(json_bool_at(roll, "0.transmitting"));
    assert_string_equal(json_text_at(roll, "1.name"), viewer->session->client.name);
    assert_contains(json_text_at(peer_call(guarded.owner, "list_clients", ""), "2.name"), "peer");
    guarded_destroy(&guarded);
}

TEST(silence_unkeys_a_client_that_promised_a_heartbeat)
{
    struct guarded guarded = guarded_create("");

    peer_refused(guarded.owner, "heartbeat", "'seconds':0.4", "invalid");
    peer_call(guarded.owner, "heartbeat", "'seconds':2");
    key_hf(&guarded, guarded.owner);
    for (int i = 0; i < 5; i++) {
        peer_call(guarded.owner, "get_state", ON_HF);
        shack_run(guarded.shack, 1600 * MILLISECONDS);
        assert_true(hf_transmits(&guarded));
    }
    assert_false(hf_transmits(&guarded));
    assert_contains(json_text_at(shack_call(guarded.shack, "list_transmissions", ON_HF), "0.ended"),
                    "heartbeat");
    peer_call(guarded.owner, "heartbeat", "'seconds':0");
    key_hf(&guarded, guarded.owner);
    shack_run(guarded.shack, 10 * SECONDS);
    assert_true(hf_transmits(&guarded));
    peer_call(guarded.owner, "heartbeat", "'seconds':60");
    peer_kill(guarded.owner);
    assert_false(hf_transmits(&guarded));
    guarded_destroy(&guarded);
}

TEST(silence_ends_morse_but_neither_a_beacon_nor_anothers_transmission)
{
    struct guarded guarded = guarded_create("");
    struct peer *quiet = json_from(&guarded, "::1", false);

    shack_call(guarded.shack, "set_freq", ON_RB ",'hz':10140000");
    peer_call(quiet, "heartbeat", "'seconds':2");
    key_hf(&guarded, quiet);
    peer_call(quiet, "set_ptt", ON_HF ",'on':false");
    key_hf(&guarded, guarded.owner);
    peer_call(quiet, "send_morse", ON_RB ",'text':'00000 00000 00000','wpm':10");
    shack_run(guarded.shack, 3 * SECONDS);
    assert_false(json_bool_at(shack_state(guarded.shack, "rb"), "morse.sending"));
    assert_true(hf_transmits(&guarded));
    peer_call(quiet, "start_beacon", ON_RB ",'mode':'qrss','text':'N0CALL'");
    shack_run(guarded.shack, 5 * SECONDS);
    assert_true(cJSON_IsObject(json_at(shack_state(guarded.shack, "rb"), "pattern")));
    guarded_destroy(&guarded);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_narrowest_range_decides),
        cmocka_unit_test(loopback_has_everything_until_a_rule_names_any_of_it),
        cmocka_unit_test(a_radio_that_may_not_be_viewed_is_never_named),
        cmocka_unit_test(a_reload_takes_and_gives_the_pushes),
        cmocka_unit_test(a_late_reply_shows_no_state_to_one_who_may_no_longer_view_it),
        cmocka_unit_test(a_reload_ends_a_transmission_only_if_its_sender_lost_the_right),
        cmocka_unit_test(a_flood_of_strangers_pushes_out_only_its_own),
        cmocka_unit_test(a_strangers_long_line_is_not_kept),
        cmocka_unit_test(the_roll_shows_a_viewer_no_names_and_tells_of_changes_once),
        cmocka_unit_test(silence_unkeys_a_client_that_promised_a_heartbeat),
        cmocka_unit_test(silence_ends_morse_but_neither_a_beacon_nor_anothers_transmission),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
