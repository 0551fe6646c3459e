/* RadioInfo from a whole station on the virtual clock, to a real socket on loopback. */
#include "tests/unit/support/check.h"

#include <unistd.h>

#include "daemon/net/front_end.h"
#include "protocol/reports/endpoint.h"
#include "protocol/reports/n1mm.h"
#include "tests/unit/support/shack.h"

#define RADIO(name, number)                                                                     \
    "[radio " name "]\nmodel = ft757gx\ncat = kenwood\nsimulate = yes\nn1mm_radio_nr = " number \
    "\nn1mm_to = 127.0.0.1:%1$d\n"

static struct {
    struct shack *shack;
    struct front_host host;
    void *front_end;
    int fd;
    struct sockaddr_in address;
    char last[1500];
    char last_at_rest[1500]; /* with IsTransmitting false */
} rig;

static void start(const char *radios)
{
    socklen_t size = sizeof rig.address;
    char text[512];

    rig.address = (struct sockaddr_in){ AF_INET, 0, { htonl(INADDR_LOOPBACK) }, { 0 } };
    rig.fd = socket(AF_INET, SOCK_DGRAM, 0);
    assert_int_equal(bind(rig.fd, (struct sockaddr *)&rig.address, size), 0);
    getsockname(rig.fd, (struct sockaddr *)&rig.address, &size);
    string_format(text, sizeof text, radios, ntohs(rig.address.sin_port));
    rig.shack = shack_create(text);
    rig.host = (struct front_host){ .clock = &rig.shack->clock, .station = rig.shack->station };
    rig.front_end = n1mm_front_end.create(&rig.host);
    n1mm_front_end.open(rig.front_end);
}

static void stop(void)
{
    n1mm_front_end.destroy(rig.front_end);
    shack_destroy(rig.shack);
    close(rig.fd);
}

/* Counts what has been sent, and keeps the last. An empty datagram marks the end. */
static int drain(void)
{
    char datagram[sizeof rig.last];
    int count = 0;

    sendto(rig.fd, "", 0, 0, (struct sockaddr *)&rig.address, sizeof rig.address);
    for (ssize_t size; (size = recv(rig.fd, datagram, sizeof datagram, 0)) > 0; count++) {
        string_format(rig.last, sizeof rig.last, "%.*s", (int)size, datagram);
        if (strstr(rig.last, "<IsTransmitting>False<"))
            string_copy(rig.last_at_rest, sizeof rig.last_at_rest, rig.last);
    }
    return count;
}

TEST(it_is_sent_at_each_change_and_every_ten_seconds)
{
    start(RADIO("hf", "1"));
    assert_int_equal(drain(), 1);
    shack_run(rig.shack, 35 * SECONDS);
    assert_int_equal(drain(), 3);
    shack_call(rig.shack, "set_freq", "'hz':3522110");
    assert_int_equal(drain(), 1);
    assert_contains(rig.last, "<Freq>352211</Freq>\r\n<TXFreq>352211</TXFreq>");
    shack_call(rig.shack, "set_freq", "'hz':3522110");
    assert_int_equal(drain(), 0);
    stop();
}

TEST(the_transmit_frequency_is_out_before_the_radio_is_keyed)
{
    start(RADIO("hf", "1"));
    shack_call(rig.shack, "set_freq", "'hz':14025000");
    peer_send(peer_rigctld(rig.shack, NULL), "S 1 VFOB\nI 7030000\nT 1\n");
    shack_await(rig.shack, 5 * SECONDS, (drain(), strstr(rig.last, "<TXFreq>703000<")));
    assert_int_equal(shack_radio(rig.shack, NULL).keyings, 0);
    shack_await(rig.shack, 5 * SECONDS, shack_radio(rig.shack, NULL).transmitting);
    drain();
    assert_contains(rig.last, "<Freq>1402500</Freq>\r\n<TXFreq>703000</TXFreq>");
    assert_contains(rig.last, "<IsSplit>True<");
    assert_contains(rig.last, "<IsTransmitting>True<");
    shack_call(rig.shack, "stop", "");
    shack_run(rig.shack, SECONDS);
    drain();
    assert_contains(rig.last, "<IsTransmitting>False<");
    stop();
}

TEST(a_switch_that_will_not_move_on_the_air_follows_a_tuning_just_before_the_key)
{
    start(RADIO("hf", "1"));
    shack_call(rig.shack, "set_freq", "'hz':14025000");
    peer_send(peer_rigctld(rig.shack, NULL), "F 7030000\nT 1\n");
    shack_await(rig.shack, 5 * SECONDS, shack_radio(rig.shack, NULL).transmitting);
    drain();
    assert_contains(rig.last_at_rest, "<TXFreq>703000<");
    assert_contains(rig.last, "<TXFreq>703000<");
    assert_contains(rig.last, "<IsTransmitting>True<");
    stop();
}

TEST(two_radios_agree_on_the_active_one_and_a_transmitting_one_stays_so)
{
    start(RADIO("a", "1") RADIO("b", "2"));
    drain();
    assert_contains(rig.last, "<ActiveRadioNr>1<");
    shack_call(rig.shack, "set_freq", "'radio':'b','hz':7030000");
    assert_int_equal(drain(), 2);
    assert_contains(rig.last, "<ActiveRadioNr>2<");
    shack_call(rig.shack, "set_ptt", "'radio':'b','on':true");
    shack_call(rig.shack, "set_freq", "'radio':'a','hz':21030000");
    drain();
    assert_contains(rig.last, "<RadioNr>1<");
    assert_contains(rig.last, "<ActiveRadioNr>2<");
    stop();
}

TEST(text_is_escaped_and_the_longest_fits_one_packet)
{
    char worst[N1MM_TEXT_MAX + 1] = "";
    struct radio_info info = { .station = "<a>&\x01\xff\xef\xbf\xbf\xc3\xb6",
                               .radio = "",
                               .call = "" };
    struct text out = { 0 };

    n1mm_write(&info, &out);
    assert_contains(out.data, "<StationName>&lt;a&gt;&amp;???\xc3\xb6</StationName>");
    memset(worst, '&', N1MM_TEXT_MAX);
    info = (struct radio_info){ worst, "a-radio-with-the-longest-name-1", worst,
                                .tuning = { FREQ_MAX, FREQ_MAX } };
    text_clear(&out);
    n1mm_write(&info, &out);
    assert_in_range(out.length, 0, 1452);
    text_free(&out);
}

TEST(destinations_are_read_and_mistakes_refused)
{
    static const char *const bad[] = { "a:0",     "a:65536",          "a:",   ":1",
                                       "12060",   "192.168.1",        "[::1", "[a]:1",
                                       "udp://a", "a b c d e f g h i" };
    struct endpoints list;
    struct outcome outcome;

    assert_true(endpoints_parse("amp, [::1]:9 ::1,AMP:12060", N1MM_PORT, &list, &outcome));
    assert_int_equal(list.count, 3);
    assert_string_equal(list.each[1].host, "::1");
    assert_int_equal(list.each[1].port, 9);
    assert_int_equal(list.each[2].port, N1MM_PORT);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(endpoints_parse(bad[i], N1MM_PORT, &list, &outcome));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_sent_at_each_change_and_every_ten_seconds),
        cmocka_unit_test(the_transmit_frequency_is_out_before_the_radio_is_keyed),
        cmocka_unit_test(
            a_switch_that_will_not_move_on_the_air_follows_a_tuning_just_before_the_key),
        cmocka_unit_test(two_radios_agree_on_the_active_one_and_a_transmitting_one_stays_so),
        cmocka_unit_test(text_is_escaped_and_the_longest_fits_one_packet),
        cmocka_unit_test(destinations_are_read_and_mistakes_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
