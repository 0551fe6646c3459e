/* Making tokens, logging in with them, guessing them and revoking them. */
#include "tests/unit/access/guarded.h"

#define RULES                                               \
    "[access lan]\nfrom = 192.0.2.0/24\nrights = rb:view\n" \
    "[access vpn]\nfrom = 203.0.113.0/24\ncleartext = yes\n"
#define HOST "192.0.2.9"
#define FILE_NAME "access.tokens.json"

struct login {
    char params[96];
};

static struct login make_token(struct guarded *guarded, const char *name, const char *rights)
{
    struct login login;

    string_format(login.params, sizeof login.params, "'name':'%s','rights':'%s'", name, rights);

    const cJSON *made = peer_call(guarded->owner, "create_token", login.params);
    string_format(login.params, sizeof login.params, "'token':'%s'", json_text_at(made, "secret"));
    return login;
}

static struct peer *log_in(struct guarded *guarded, const struct login *login)
{
    struct peer *peer = json_from(guarded, HOST, true);

    peer_call(peer, "login", login->params);
    return peer;
}

static int count_tokens(struct guarded *guarded)
{
    return cJSON_GetArraySize(peer_call(guarded->owner, "list_tokens", ""));
}

TEST(a_token_is_on_disk_as_a_hash_when_it_is_answered_and_adds_to_the_addresss_rights)
{
    struct guarded guarded = guarded_create(RULES);
    struct login phone = make_token(&guarded, "phone", "HF:tune");
    const char *file = memory_disk_read(guarded.shack->disk, FILE_NAME);

    assert_non_null(file);
    assert_contains(file, "\"format\":1");
    assert_null(strstr(file, "shackd_"));
    guarded_restart(&guarded);

    struct peer *peer = json_from(&guarded, HOST, true);
    peer_start(peer, "login", phone.params);
    peer_call(peer, "set_freq", ON_HF ",'hz':7030000");

    const cJSON *self = peer_call(peer, "whoami", "");
    assert_string_equal(json_text_at(self, "token"), "phone");
    assert_string_equal(json_text_at(self, "rights.hf.1"), "tune");
    assert_string_equal(json_text_at(self, "rights.rb.0"), "view");
    assert_int_equal(json_number_at(peer_call(guarded.owner, "list_tokens", ""), "0.connections"),
                     1);
    guarded_destroy(&guarded);
}

TEST(a_bad_request_makes_no_token)
{
    static const char *const requests[] = {
        "'name':'PHONE','rights':'view'", "'name':'a b','rights':'view'",
        "'name':'','rights':'view'",      "'name':1,'rights':'view'",
        "'name':'a','rights':'none'",     "'name':'a','rights':'hf:tune transmit'",
    };
    struct guarded guarded = guarded_create(RULES);

    make_token(&guarded, "phone", "all");
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        peer_refused(guarded.owner, "create_token", requests[i], "invalid");
    peer_refused(guarded.owner, "create_token", "'name':'a','rights':'x:view'", "unknown_radio");
    peer_refused(guarded.owner, "revoke_token", "'name':'a'", "invalid");
    assert_int_equal(count_tokens(&guarded), 1);
    guarded_destroy(&guarded);
}

TEST(a_token_needs_encryption_or_the_owners_leave_and_a_known_address)
{
    struct guarded guarded = guarded_create(RULES);
    struct login phone = make_token(&guarded, "phone", "all");
    struct peer *on_vpn = json_from(&guarded, "203.0.113.5", false);

    assert_contains(peer_refused(json_from(&guarded, HOST, false), "login", phone.params, "denied"),
                    "unencrypted");
    peer_refused(json_from(&guarded, "198.51.100.1", true), "login", phone.params, "denied");
    peer_call(json_from(&guarded, "::1", false), "login", phone.params);
    peer_call(on_vpn, "login", phone.params);
    key_hf(&guarded, on_vpn);
    guarded_reload(&guarded, "[access vpn]\nfrom = 203.0.113.0/24\n");
    assert_false(hf_transmits(&guarded));
    assert_null(on_vpn->session);
    guarded_destroy(&guarded);
}

TEST(guessing_is_slow_on_any_number_of_connections_and_delays_a_right_token_little)
{
    struct guarded guarded = guarded_create(RULES);
    struct login phone = make_token(&guarded, "phone", "all");
    struct peer *guessers[4];
    int answered = 0;

    for (size_t i = 0; i < COUNT_OF(guessers); i++) {
        guessers[i] = json_from(&guarded, HOST, true);
        for (int guess = 0; guess < 100; guess++)
            peer_start(guessers[i], "login", "'token':'guess'");
    }
    shack_run(guarded.shack, 30 * SECONDS);
    for (size_t i = 0; i < COUNT_OF(guessers); i++) {
        for (int id = 1; id <= 100; id++)
            answered += peer_has_reply(guessers[i], id);
    }
    assert_in_range(answered, 30, 34);

    nanos began = shack_now(guarded.shack);
    peer_call(json_from(&guarded, "192.0.2.10", true), "login", phone.params);
    assert_int_equal(shack_now(guarded.shack), began);
    log_in(&guarded, &phone);
    assert_in_range(shack_now(guarded.shack) - began, 0, 5 * SECONDS);
    guarded_destroy(&guarded);
}

TEST(revoking_ends_that_tokens_connections_and_transmissions_only)
{
    struct guarded guarded = guarded_create(RULES);
    struct login phone = make_token(&guarded, "phone", "all");
    struct login guest = make_token(&guarded, "guest", "all");
    struct login spare = make_token(&guarded, "spare", "all");
    struct peer *leaver = log_in(&guarded, &guest);
    struct peer *stayer = log_in(&guarded, &guest);
    struct peer *bystander = log_in(&guarded, &phone);

    key_hf(&guarded, leaver);
    peer_call(leaver, "start_beacon", ON_RB ",'mode':'qrss','text':'N0CALL','hz':10140000");
    peer_kill(leaver);
    peer_call(log_in(&guarded, &spare), "revoke_token", "'name':'spare'");
    assert_true(hf_transmits(&guarded));
    peer_call(bystander, "revoke_token", "'name':'guest'");
    assert_null(strstr(memory_disk_read(guarded.shack->disk, FILE_NAME), "guest"));
    assert_false(hf_transmits(&guarded));
    assert_true(cJSON_IsNull(json_at(shack_state(guarded.shack, "rb"), "pattern")));
    assert_null(stayer->session);
    assert_non_null(bystander->session);
    peer_refused(json_from(&guarded, HOST, true), "login", guest.params, "denied");
    guarded_destroy(&guarded);
}

TEST(a_full_disk_makes_no_token_but_still_revokes)
{
    struct guarded guarded = guarded_create(RULES);
    struct login phone = make_token(&guarded, "phone", "all");

    guarded.shack->disk->full = true;
    peer_refused(guarded.owner, "create_token", "'name':'a','rights':'view'", "storage");
    assert_contains(peer_refused(guarded.owner, "revoke_token", "'name':'phone'", "storage"),
                    "until shackd restarts");
    peer_refused(json_from(&guarded, HOST, true), "login", phone.params, "denied");
    guarded.shack->disk->full = false;
    peer_refused(guarded.owner, "revoke_token", "'name':'lpatop'", "invalid");
    peer_call(guarded.owner, "revoke_token", "'name':'phone'");
    guarded_restart(&guarded);
    assert_int_equal(count_tokens(&guarded), 0);
    guarded_destroy(&guarded);
}

TEST(changes_that_overlap_are_all_saved_even_at_exit)
{
    struct guarded guarded = guarded_create(RULES);

    peer_start(guarded.owner, "create_token", "'name':'a','rights':'view'");
    peer_start(json_from(&guarded, "::1", false), "create_token", "'name':'b','rights':'view'");
    guarded_restart(&guarded);
    assert_int_equal(count_tokens(&guarded), 2);
    guarded_destroy(&guarded);
}

TEST(a_file_that_is_damaged_or_from_a_later_version_is_set_aside)
{
    static const char *const files[] = {
        "{\"format\":1,\"tok",
        "{\"format\":2,\"tokens\":[]}",
        "{\"format\":1,\"tokens\":[{\"name\":\"a\",\"rights\":\"all\",\"created\":0,\"sha256\":"
        "\"00\"}]}",
    };

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct guarded guarded = guarded_create(RULES);

        memory_disk_write(guarded.shack->disk, FILE_NAME, files[i]);
        guarded_restart(&guarded);
        assert_int_equal(count_tokens(&guarded), 0);
        assert_string_equal(memory_disk_read(guarded.shack->disk, FILE_NAME ".damaged"), files[i]);
        guarded_destroy(&guarded);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            a_token_is_on_disk_as_a_hash_when_it_is_answered_and_adds_to_the_addresss_rights),
        cmocka_unit_test(a_bad_request_makes_no_token),
        cmocka_unit_test(a_token_needs_encryption_or_the_owners_leave_and_a_known_address),
        cmocka_unit_test(
            guessing_is_slow_on_any_number_of_connections_and_delays_a_right_token_little),
        cmocka_unit_test(revoking_ends_that_tokens_connections_and_transmissions_only),
        cmocka_unit_test(a_full_disk_makes_no_token_but_still_revokes),
        cmocka_unit_test(changes_that_overlap_are_all_saved_even_at_exit),
        cmocka_unit_test(a_file_that_is_damaged_or_from_a_later_version_is_set_aside),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
