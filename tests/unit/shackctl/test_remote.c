/* What shackctl reads on its way to a remote station. */
#include "clients/shackctl/remote/hosts.h"
#include "clients/shackctl/remote/websocket.h"
#include "tests/unit/support/check.h"

#define EIGHT "00:11:22:33:AA:BB:CC:DD"
#define PIN EIGHT ":" EIGHT ":" EIGHT ":" EIGHT
#define BYTES(literal) (literal), sizeof(literal) - 1

static struct outcome outcome;
static struct text lines, out;

TEST(a_fingerprint_may_be_spelt_in_several_ways)
{
    static const char *const bad[] = { "", EIGHT, PIN ":00", PIN "0", PIN "x" };
    struct target target = { 0 };

    assert_true(target_set_fingerprint(
        &target, "sha256:00112233aabbccdd00112233aabbccdd 00 11 22 33 aa bb cc dd " EIGHT,
        &outcome));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(target_set_fingerprint(&target, bad[i], &outcome));
    assert_string_equal(target.fingerprint, PIN);
}

TEST(the_hosts_read_back_as_they_were_written)
{
    struct hosts hosts = { 0 };
    struct text text = { 0 };

    assert_true(hosts_parse("# mine\n\nshackctl-hosts 1\n wss://pi\ttoken=a=b fingerprint=" PIN
                            "\nwss://[::1]:7",
                            &hosts, &outcome));
    hosts_print(&hosts, &text);
    assert_string_equal(text.data, "shackctl-hosts 1\nwss://pi:8530 fingerprint=" PIN
                                   " token=a=b\nwss://[::1]:7\n");
    text_free(&text);
    free(hosts.entries);
}

TEST(a_faulty_hosts_file_names_its_line_and_no_secret)
{
    static const char *const cases[][2] = {
        { "wss://pi token=secret", "1: the file starts with" },
        { "shackctl-hosts 2", "1: format 2 needs a newer" },
        { "shackctl-hosts 1\n\nsecret", "3: a line starts with wss://" },
        { "shackctl-hosts 1\nwss://pi secret", "2: only fingerprint=" },
        { "shackctl-hosts 1\nwss://pi fingerprint=", "2: a fingerprint is" },
        { "shackctl-hosts 1\nwss://pi\nwss://PI:8530", "3: wss://PI:8530 is there twice" },
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct hosts hosts = { 0 };

        assert_false(hosts_parse(cases[i][0], &hosts, &outcome));
        assert_contains(outcome.message, cases[i][1]);
        assert_null(strstr(outcome.message, "secret"));
        free(hosts.entries);
    }
}

/* Feeds a server's bytes one at a time, after a correct upgrade if `upgraded`. */
static bool hear(bool upgraded, const char *bytes, size_t count)
{
    struct ws_client ws = { 0 };
    struct text all = { 0 }, in = { 0 };
    bool good = true;

    ws_client_open(&ws, "pi:8530", &out);
    text_clear(&out);
    text_clear(&lines);
    if (upgraded)
        text_printf(&all, "HTTP/1.1 101 OK\r\nSec-WebSocket-Accept: %s\r\n\r\n", ws.accept);
    text_add_bytes(&all, bytes, count);
    for (size_t i = 0; i < all.length && good; i++) {
        text_add_char(&in, all.data[i]);
        good = ws_client_receive(&ws, &in, &lines, &out, &outcome);
    }
    ws_client_release(&ws);
    text_free(&all);
    text_free(&in);
    return good;
}

TEST(fragments_become_one_line_and_pings_are_answered)
{
    assert_true(hear(true, BYTES("\x01\x02{\n\x89\x01p\x80\x7e\x00\x01}\x81\x02[]")));
    assert_string_equal(lines.data, "{\r}\n[]\n");
    assert_int_equal(out.length, 7);
    assert_memory_equal(out.data, "\x8a\x81", 2);
    assert_int_equal(out.data[6] ^ out.data[2], 'p');
}

static void assert_ends(bool upgraded, const char *bytes, size_t count, const char *cause)
{
    assert_false(hear(upgraded, bytes, count));
    assert_contains(outcome.message, cause);
}

TEST(whatever_else_a_server_sends_ends_the_connection_with_a_cause)
{
    assert_ends(true, BYTES("\x81\x02{}\x88\x00"), "closed it");
    assert_string_equal(lines.data, "{}\n");
    assert_ends(true, BYTES("\x82\x01x"), "no text");
    assert_ends(true, BYTES("\x81\x7f\xff\xff\xff\xff\xff\xff\xff\xff"), "more than 16777216");
    assert_ends(false, BYTES("RPRT -1\n"), "not HTTP");
    assert_ends(false, BYTES("HTTP/1.1 101 OK\r\n\r\n"), "key wrongly");
    assert_ends(false, BYTES("HTTP/1.1 200 OK\r\n\r\n"), "200 OK: is that shackd's web_port?");
    assert_ends(false, BYTES("HTTP/1.1 403 No\r\ncontent-type: text/plain\r\n\r\nwhy\n"),
                "No: why");
    assert_int_equal(outcome.reason, REASON_DENIED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fingerprint_may_be_spelt_in_several_ways),
        cmocka_unit_test(the_hosts_read_back_as_they_were_written),
        cmocka_unit_test(a_faulty_hosts_file_names_its_line_and_no_secret),
        cmocka_unit_test(fragments_become_one_line_and_pings_are_answered),
        cmocka_unit_test(whatever_else_a_server_sends_ends_the_connection_with_a_cause),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
