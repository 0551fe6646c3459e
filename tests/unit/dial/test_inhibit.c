/* What keeps a radio off the air from outside: inhibit inputs and the interlock. */
#include "daemon/station/station_lines.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define RADIO(name, keys) "[radio " name "]\nmodel = ic255a\nsimulate = yes\n" keys "\n"

static void key(struct shack *shack, const char *radio)
{
    char params[64];

    string_format(params, sizeof params, "'radio':'%s','on':true", radio);
    shack_call(shack, "set_ptt", params);
    shack_await(shack, SECONDS, shack_radio(shack, radio).transmitting);
}

TEST(the_inhibit_input_unkeys_and_blocks_until_it_is_over)
{
    struct shack *shack = shack_create(RADIO("a", ""));

    key(shack, "a");
    shack_control(shack, NULL, "inhibit on");
    shack_await(shack, 5 * MILLISECONDS, !shack_radio(shack, NULL).transmitting);
    shack_run(shack, SECONDS);
    assert_string_equal(json_text_at(shack_state(shack, NULL), "tx.state"), "blocked");
    assert_contains(peer_refused(shack->own, "set_ptt", "'on':true", "blocked"), "inhibit");
    shack_call(shack, "set_freq", "'hz':145000000");
    shack_control(shack, NULL, "inhibit off");
    shack_run(shack, SECONDS);
    assert_false(shack_radio(shack, NULL).transmitting);
    key(shack, "a");
    shack_destroy(shack);
}

TEST(a_short_pulse_ends_the_transmission_and_the_log_says_so)
{
    struct shack *shack = shack_create(RADIO("a", ""));

    shack->clock.utc_offset = 1000000 * SECONDS - shack_now(shack);
    key(shack, "a");
    shack_run(shack, 2 * SECONDS);
    shack_control(shack, NULL, "inhibit on");
    shack_run(shack, MILLISECONDS);
    shack_control(shack, NULL, "inhibit off");
    shack_run(shack, SECONDS);
    assert_false(shack_radio(shack, NULL).transmitting);
    assert_string_equal(json_text_at(shack_state(shack, NULL), "tx.state"), "ready");

    const cJSON *log = shack_call(shack, "list_transmissions", "");
    assert_int_equal(cJSON_GetArraySize(log), 1);
    assert_string_equal(json_text_at(log, "0.by"), "json peer1");
    assert_int_equal(json_number_at(log, "0.time"), 1000000);
    assert_int_equal(json_number_at(log, "0.seconds"), 2);
    assert_int_equal(json_number_at(log, "0.hz") * HZ, shack_radio(shack, NULL).freq);
    assert_contains(json_text_at(log, "0.ended"), "inhibit");
    shack_destroy(shack);
}

TEST(only_one_radio_of_an_interlock_group_transmits)
{
    struct shack *shack =
        shack_create(RADIO("a", "interlock = mast") RADIO("b", "interlock = Mast") RADIO("c", ""));

    int waiting = peer_start(shack->own, "set_ptt", "'radio':'a','on':true");
    assert_contains(peer_refused(shack->own, "set_ptt", "'radio':'b','on':true", "busy"),
                    "interlocked with a");
    peer_reply(shack->own, waiting);
    key(shack, "c");
    waiting = peer_start(shack->own, "stop", "'radio':'a'");
    peer_refused(shack->own, "set_ptt", "'radio':'b','on':true", "busy");
    peer_reply(shack->own, waiting);
    key(shack, "b");
    shack_destroy(shack);
}

TEST(an_interlock_does_not_name_a_radio_that_the_client_may_not_view)
{
    static const struct grant only_b = { .count = 1, .radios = { { "b", RIGHT_TRANSMIT } } };
    struct shack *shack =
        shack_create(RADIO("secret", "interlock = mast") RADIO("b", "interlock = mast"));
    struct peer *guest = peer_json(shack);

    guest->session->client.grant = &only_b;
    key(shack, "secret");
    assert_contains(peer_refused(guest, "set_ptt", "'on':true", "busy"), "with another radio");
    shack_destroy(shack);
}

static void inhibit(struct shack *shack, const char *cause)
{
    radio_inhibit(station_radios(shack->station)[0], cause);
    shack_run(shack, SECONDS);
}

TEST(an_inhibit_ends_a_generators_morse_and_holds_its_beacon)
{
    struct shack *shack = shack_create("model = fe5680a\n");

    shack_call(shack, "set_freq", "'hz':10140000");
    shack_call(shack, "set_key", "'on':true");
    inhibit(shack, "SWR");
    assert_int_equal(shack_radio(shack, NULL).freq, 0);
    assert_contains(peer_refused(shack->own, "send_morse", "'text':'CQ'", "blocked"), "SWR");
    inhibit(shack, NULL);

    shack_call(shack, "start_beacon", "'mode':'fskcw','text':'N0CALL'");
    shack_await(shack, 60 * SECONDS, shack_radio(shack, NULL).freq != 0);
    inhibit(shack, "SWR");
    assert_int_equal(shack_radio(shack, NULL).freq, 0);
    assert_contains(json_text_at(shack_state(shack, NULL), "pattern.reason"), "SWR");
    inhibit(shack, NULL);
    shack_await(shack, 60 * SECONDS, shack_radio(shack, NULL).freq != 0);
    shack_destroy(shack);
}

/* The station's own lines */

struct pins {
    struct wire wire;
    const struct wire_events *events;
    void *context;
    line_mask active;
    int edges, news;
};

static void open_pins(struct wire *wire, const struct wire_events *events, void *context)
{
    ((struct pins *)wire)->events = events;
    ((struct pins *)wire)->context = context;
}

static bool set_pins(struct wire *wire, line_mask which, line_mask active)
{
    struct pins *pins = (struct pins *)wire;

    pins->edges += (pins->active & which) != active;
    pins->active = (pins->active & ~which) | active;
    return true;
}

static line_mask read_pins(struct wire *wire)
{
    return ((struct pins *)wire)->active;
}

static void close_pins(struct wire *wire)
{
    ((struct pins *)wire)->events = NULL;
}

static void count_news(void *context)
{
    ((struct pins *)context)->news++;
}

TEST(the_stations_lines_beat_and_inhibit_also_while_they_cannot_be_read)
{
    static const struct wire_ops ops = {
        .open = open_pins, .set_lines = set_pins, .read_lines = read_pins, .destroy = close_pins
    };
    static const char text[] = "[daemon]\ninhibit = GPIO5\nwatchdog_line = GPIO6\n" RADIO("a", "");
    struct text error = { 0 };
    struct clock clock = { 0 };
    struct pins pins = { .wire.ops = &ops };
    struct config *config = config_parse("test", text, strlen(text), &error);
    struct station_lines *lines =
        station_lines_create(&clock, config, &pins.wire, count_news, &pins);

    assert_contains(station_lines_inhibit(lines), "cannot be read");
    pins.events->up(pins.context);
    assert_null(station_lines_inhibit(lines));
    clock_run_until(&clock, 10 * SECONDS);
    assert_int_equal(pins.edges, 21);

    pins.news = 0;
    pins.events->lines(pins.context, LINE_INHIBIT);
    assert_int_equal(pins.news, 1);
    assert_contains(station_lines_inhibit(lines), "is active");
    clock_run_until(&clock, 11 * SECONDS);
    assert_null(station_lines_inhibit(lines));

    pins.events->down(pins.context, "gone");
    assert_contains(station_lines_inhibit(lines), "cannot be read");
    station_lines_destroy(lines);
    config_destroy(config);
    clock_release(&clock);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_inhibit_input_unkeys_and_blocks_until_it_is_over),
        cmocka_unit_test(a_short_pulse_ends_the_transmission_and_the_log_says_so),
        cmocka_unit_test(only_one_radio_of_an_interlock_group_transmits),
        cmocka_unit_test(an_interlock_does_not_name_a_radio_that_the_client_may_not_view),
        cmocka_unit_test(an_inhibit_ends_a_generators_morse_and_holds_its_beacon),
        cmocka_unit_test(the_stations_lines_beat_and_inhibit_also_while_they_cannot_be_read),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
