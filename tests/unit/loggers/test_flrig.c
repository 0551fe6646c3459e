/* The flrig port: what it takes for a call, and who owns the transmitter. */
#include "daemon/net/flrig/flrig_session.h"
#include "protocol/flrig/http.h"
#include "tests/unit/station/fixture.h"

#define HERE "127.0.0.1"
#define XML "Content-Type: text/xml\r\n"
#define FAULT "<fault>"
#define GET_VFO "<methodCall><methodName>rig.get_vfo</methodName></methodCall>"

static struct shack *shack;
static struct leases *leases;

static void open_shack(const char *radio)
{
    shack = shack_create(radio);
    leases = leases_create(shack->station);
}

static void close_shack(void)
{
    for (struct peer *peer = shack->peers; peer; peer = peer->next)
        peer_kill(peer);
    leases_destroy(leases);
    shack_destroy(shack);
}

static struct peer *connect_from(const char *address)
{
    struct peer *peer = peer_json(shack);

    peer_kill(peer);
    peer->session =
        flrig_session_create(&peer->transport, shack->station, station_radios(shack->station)[0],
                             "flrig", leases, address);
    peer->session->client.grant = &grant_everything;
    return peer;
}

static const char *exchange(struct peer *peer, const char *bytes)
{
    text_clear(&peer->received);
    peer_send(peer, bytes);
    shack_await(shack, 60 * SECONDS, peer->received.length > 0);
    shack_run(shack, A_MOMENT);
    return text_string(&peer->received);
}

static const char *post(struct peer *peer, const char *headers, const char *body)
{
    char request[2048];

    string_format(request, sizeof request, "POST /RPC2 HTTP/1.1\r\n%sContent-length: %zu\r\n\r\n%s",
                  headers, strlen(body), body);
    return exchange(peer, request);
}

static const char *call(struct peer *peer, const char *program, const char *method,
                        const char *value)
{
    char body[1024];

    string_format(body, sizeof body,
                  "<?xml version=\"1.0\"?>\r\n<?clientid=\"%s\"?>\r\n<methodCall><methodName>rig.%s"
                  "</methodName><params><param><value>%s</value></param></params></methodCall>",
                  program, method, value);
    return post(peer, XML, body);
}

/* On a connection of its own. */
static const char *call_once(const char *program, const char *method, const char *value)
{
    struct peer *peer = connect_from(HERE);
    const char *reply = call(peer, program, method, value);

    peer_kill(peer);
    return reply;
}

static struct peer *keyed_by(const char *program)
{
    struct peer *peer = connect_from(HERE);

    assert_null(strstr(call(peer, program, "set_ptt", "<i4>1</i4>"), FAULT));
    assert_true(on_air(shack));
    return peer;
}

static void poll_for(struct peer *peer, const char *program, int seconds)
{
    for (int i = 0; i < seconds; i++) {
        shack_run(shack, SECONDS);
        call(peer, program, "get_ptt", "");
    }
}

TEST(a_frequency_may_be_spelt_in_any_way)
{
    static const char *const values[] = { "<double>7030000.000000</double>", "7030000",
                                          " <double>7.03e+06</double> ", "<int>7030000</int>" };

    open_shack(KENWOOD);
    struct peer *peer = connect_from(HERE);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        call(peer, "", "set_vfo", "14000000");
        call(peer, "", "set_vfoA", values[i]);
        assert_int_equal(radio_hz(shack), 7030000);
    }
    assert_contains(call(peer, "", "get_vfo", ""), "<value>7030000</value>");
    close_shack();
}

TEST(a_bad_call_is_a_fault_that_hamlib_notices_and_changes_nothing)
{
    static const char *const calls[][3] = {
        { "set_vfo", "50000000", "test tunes" },
        { "set_vfo", "nan", "takes a frequency" },
        { "set_vfo", "&lt;7&gt;", "\"&lt;7&gt;\"" },
        { "set_vfo", "<double>7030000", "not XML" },
        { "set_vfo", "<array/>", "no place for array" },
        { "set_vfo", "<i4>703</i4><i4>0000</i4>", "a second value" },
        { "set_ptt", "", "takes 0 or 1" },
        { "set_mode", "SSTV", "rig.get_modes" },
        { "set_bw", "99", "rig.get_bws" },
        { "shutdown", "", "rig.shutdown: unknown method name" },
        { "cat_string", "TX;", "unknown method name" },
    };

    open_shack(KENWOOD);
    struct peer *peer = connect_from(HERE);
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const char *reply = call(peer, "", calls[i][0], calls[i][1]);

        assert_contains(reply, "HTTP/1.1 200 OK");
        assert_contains(reply, "unknown");
        assert_contains(reply, calls[i][2]);
    }
    assert_contains(post(peer, XML, "<!DOCTYPE a [<!ENTITY b 'c'>]>" GET_VFO), "DOCTYPE");
    assert_int_equal(shack_radio(shack, NULL).tunings, 0);
    close_shack();
}

TEST(web_pages_and_broken_requests_are_turned_away)
{
    static const char *const cases[][2] = {
        { XML "origin: null\r\n", "403" },
        { XML "Sec-Fetch-Site: same-origin\r\n", "403" },
        { XML "Host: pages.example.com:12345\r\n", "flrig_hosts" },
        { "Content-Type: text/plain; text/xml\r\n", "403" },
        { "Content-Type: application/x-www-form-urlencoded\r\n", "403" },
        { "", "403" },
        { XML "Content-Length: 1\r\n", "400" },
        { XML "Content-Length: -1\r\n", "400" },
        { XML "Content-Length: 99999999999999999999\r\n", "at most 8192" },
        { XML "Transfer-Encoding: chunked\r\n", "400" },
        { XML "Origin : null\r\n", "400" },
    };
    static char endless[HTTP_HEAD_MAX + 1];

    open_shack(KENWOOD "flrig_hosts = a.example.org, shack.example.org\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct peer *peer = connect_from(HERE);

        assert_contains(post(peer, cases[i][0], GET_VFO), cases[i][1]);
        assert_null(peer->session);
    }
    memset(endless, 'x', HTTP_HEAD_MAX);
    assert_contains(exchange(connect_from(HERE), endless), "413");
    assert_contains(exchange(connect_from(HERE), "f\n"), "flrig port");
    assert_contains(post(connect_from(HERE), XML "Host: Shack.example.org\r\n", GET_VFO), "200 OK");
    assert_contains(post(connect_from(HERE), XML "Host: pi.local:1\r\n", GET_VFO), "200 OK");
    assert_contains(post(connect_from(HERE), XML "Host: [::1]:1\r\n", GET_VFO), "200 OK");
    close_shack();
}

TEST(a_request_may_come_in_pieces_and_ask_to_be_the_last)
{
    open_shack(KENWOOD);
    struct peer *peer = connect_from(HERE);

    peer_send(peer, "POST / HTTP/1.1\r\n" XML "Connection: close\r\nContent-Le");
    assert_string_equal(exchange(peer, "ngth: 61\r\nExpect: 100-continue\r\n\r\n"), HTTP_CONTINUE);
    assert_contains(exchange(peer, GET_VFO), "</methodResponse>\r\n");
    assert_null(peer->session);
    close_shack();
}

TEST(rights_are_checked_for_reads_and_for_keying)
{
    static const struct grant view = { .everywhere = RIGHT_VIEW };

    open_shack(KENWOOD);
    struct peer *peer = connect_from(HERE);

    peer->session->client.grant = NULL;
    assert_contains(call(peer, "", "get_vfo", ""), "the right \"view\"");
    peer->session->client.grant = &view;
    assert_null(strstr(call(peer, "", "get_vfo", ""), FAULT));
    assert_contains(call(peer, "", "set_ptt", "1"), "the right \"transmit\"");
    close_shack();
}

TEST(a_lease_lasts_while_its_program_keeps_coming_back)
{
    open_shack(KENWOOD);
    peer_kill(keyed_by("script"));
    for (int i = 0; i < 30; i++) {
        struct peer *next = connect_from(HERE);

        poll_for(next, "script", 2);
        peer_kill(next);
    }
    shack_run(shack, 2900 * MILLISECONDS);
    assert_true(on_air(shack));
    shack_run(shack, 500 * MILLISECONDS);
    assert_false(on_air(shack));
    close_shack();
}

TEST(a_silent_connection_loses_the_transmitter)
{
    open_shack(KENWOOD);
    struct peer *peer = keyed_by("frozen");

    assert_true(peer->watched_closely);
    poll_for(peer, "frozen", 20);
    shack_run(shack, 14900 * MILLISECONDS);
    assert_true(on_air(shack));
    shack_run(shack, 500 * MILLISECONDS);
    assert_false(on_air(shack));
    assert_false(peer->watched_closely);
    close_shack();
}

TEST(other_programs_do_not_keep_a_dead_one_on_the_air)
{
    open_shack(KENWOOD);
    struct peer *older_twin = connect_from(HERE);

    shack_run(shack, SECONDS);
    peer_kill(keyed_by("same"));
    poll_for(older_twin, "same", 4);
    assert_false(on_air(shack));

    peer_kill(keyed_by("same"));
    poll_for(connect_from(HERE), "logger", 4);
    assert_false(on_air(shack));
    close_shack();
}

TEST(bystanders_neither_unkey_nor_take_over)
{
    open_shack(KENWOOD);
    struct peer *owner = keyed_by("owner");
    struct peer *neighbour = connect_from(HERE);
    struct peer *remote = connect_from("192.0.2.1");

    assert_null(strstr(call(neighbour, "other", "set_ptt", "0"), FAULT));
    assert_contains(call(neighbour, "other", "set_ptt", "1"), "is keyed by flrig");
    assert_contains(call(neighbour, "other", "set_vfo", "14100000"), "is keyed by flrig");
    peer_kill(owner);
    call(remote, "owner", "set_ptt", "0");
    assert_true(on_air(shack));

    call(neighbour, "other", "set_ptt", "0");
    assert_false(on_air(shack));
    close_shack();
}

TEST(waiting_for_a_slow_radio_is_not_silence)
{
    open_shack(SPY "flrig_silence = 1\n");
    struct peer *peer = connect_from(HERE);

    call(peer, "", "set_vfo", "7030000");
    assert_null(strstr(call(peer, "", "set_ptt", "1"), FAULT));
    assert_tx(shack, "transmitting");
    close_shack();
}

/* This radio takes no tuning until it receives, and the client makes one call at a time. */
TEST(a_tuning_while_keyed_holds_up_neither_the_unkey_nor_the_lease)
{
    open_shack(KENWOOD);
    struct peer *peer = keyed_by("qsy");

    assert_null(strstr(call(peer, "qsy", "set_vfo", "7030000"), FAULT));
    assert_contains(call(peer, "qsy", "get_vfo", ""), ">7030000<");
    call(peer, "qsy", "set_ptt", "0");
    assert_contains(call(peer, "qsy", "get_vfo", ""), ">7030000<");
    shack_run(shack, SECONDS);
    assert_int_equal(radio_hz(shack), 7030000);

    call(keyed_by("frozen"), "frozen", "set_vfo", "7040000");
    shack_run(shack, 16 * SECONDS);
    assert_false(on_air(shack));
    close_shack();
}

TEST(a_tuning_that_waits_for_the_unkey_is_read_back_on_the_next_connection)
{
    open_shack(KENWOOD);
    struct peer *first = keyed_by("script");

    call(first, "script", "set_vfo", "7020000");
    call(first, "script", "set_vfo", "7030000");
    peer_kill(first);
    assert_contains(call_once("logger", "get_vfo", ""), ">14074000<");
    assert_contains(call_once("script", "get_vfo", ""), ">7030000<");
    call_once("script", "set_ptt", "0");
    assert_contains(call_once("script", "get_vfo", ""), ">7030000<");
    shack_run(shack, SECONDS);
    assert_int_equal(radio_hz(shack), 7030000);

    call_once("script", "set_ptt", "1");
    call_once("script", "set_vfo", "7040000");
    close_shack(); /* with that tuning still waiting */
}

TEST(the_connection_that_holds_a_lease_counts_as_transmitting)
{
    open_shack(KENWOOD);
    struct peer *first = keyed_by("owner");
    struct peer *second = connect_from(HERE);
    struct peer *logger = connect_from(HERE);

    assert_int_equal(first->session->client.transmitters, 1);
    peer_kill(first);
    call(logger, "logger", "get_vfo", "");
    call(second, "owner", "get_vfo", "");
    assert_int_equal(logger->session->client.transmitters, 0);
    assert_int_equal(second->session->client.transmitters, 1);
    call(second, "owner", "set_ptt", "0");
    assert_int_equal(second->session->client.transmitters, 0);
    close_shack();
}

TEST(after_a_time_out_the_lease_must_unkey_or_end)
{
    open_shack(KENWOOD "tx_timeout = 2\n");
    struct peer *peer = keyed_by("stuck");

    poll_for(peer, "stuck", 3);
    assert_contains(call(peer, "stuck", "set_ptt", "1"), "timed out");
    peer_kill(peer);
    shack_run(shack, 4 * SECONDS);
    assert_tx(shack, "ready");
    close_shack();
}

TEST(only_fldigi_is_nudged_off_a_refused_frequency)
{
    open_shack(KENWOOD);
    struct peer *peer = connect_from(HERE);

    call(peer, "", "set_vfo", "7030000");
    call(peer, "", "set_vfo", "1");
    assert_contains(call(peer, "", "get_vfo", ""), ">7030000<");
    call(peer, "FLDIGI", "set_vfo", "1");
    assert_contains(call(peer, "FLDIGI", "get_vfo", ""), ">7030001<");
    assert_contains(call(peer, "FLDIGI", "get_vfo", ""), ">7030000<");
    close_shack();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frequency_may_be_spelt_in_any_way),
        cmocka_unit_test(a_bad_call_is_a_fault_that_hamlib_notices_and_changes_nothing),
        cmocka_unit_test(web_pages_and_broken_requests_are_turned_away),
        cmocka_unit_test(a_request_may_come_in_pieces_and_ask_to_be_the_last),
        cmocka_unit_test(rights_are_checked_for_reads_and_for_keying),
        cmocka_unit_test(a_lease_lasts_while_its_program_keeps_coming_back),
        cmocka_unit_test(a_silent_connection_loses_the_transmitter),
        cmocka_unit_test(other_programs_do_not_keep_a_dead_one_on_the_air),
        cmocka_unit_test(bystanders_neither_unkey_nor_take_over),
        cmocka_unit_test(waiting_for_a_slow_radio_is_not_silence),
        cmocka_unit_test(a_tuning_while_keyed_holds_up_neither_the_unkey_nor_the_lease),
        cmocka_unit_test(a_tuning_that_waits_for_the_unkey_is_read_back_on_the_next_connection),
        cmocka_unit_test(the_connection_that_holds_a_lease_counts_as_transmitting),
        cmocka_unit_test(after_a_time_out_the_lease_must_unkey_or_end),
        cmocka_unit_test(only_fldigi_is_nudged_off_a_refused_frequency),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
