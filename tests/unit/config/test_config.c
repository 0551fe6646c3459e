/* What a good file means. */
#include "tests/unit/config/fixture.h"

#define SIMULATED_BUS "[radio vhf]\nmodel = bus200\nsimulate = yes\n"

TEST(three_lines_are_enough)
{
    struct config *config = parse(SERIAL_RADIO);
    const struct radio_config *radio = config->radios;

    assert_int_equal(config->listen_count, 2);
    assert_string_equal(config->listen[0], "127.0.0.1");
    assert_string_equal(config->listen[1], "::1");
    assert_int_equal(config->json_port, 4530);
    assert_int_equal(config->max_clients, 1024);
    assert_int_equal(config->log_level, LOG_INFO);
    assert_int_equal(radio->rigctld_port, 4532);
    assert_int_equal(radio->tx_timeout, 180 * SECONDS);
    assert_int_equal(radio->vfo_settle, 300 * MILLISECONDS);
    assert_int_equal(radio->on_disconnect, DISCONNECT_AUTO);
    assert_false(radio->bystander_unkey);
    assert_int_equal(radio->caps.ptt, PTT_NONE);
    assert_int_equal(radio->wiring.serial.baud, 4800);
    assert_int_equal(radio->wiring.wired, 0);
    assert_null(radio->sim_settings);
    config_destroy(config);
}

TEST(several_radios_get_no_rigctld_port_unasked)
{
    struct config *config = parse(SERIAL_RADIO BUS_RADIO "rigctld_port = 4534\n");

    assert_int_equal(config->radios[0].rigctld_port, 0);
    assert_int_equal(config->radios[1].rigctld_port, 4534);
    config_destroy(config);
}

TEST(pins_are_given_lowest_bit_first)
{
    struct config *config = parse(BUS_RADIO "dcd = ! gpio25\nptt_line = 17\n");
    const struct wiring *wiring = &config->radios->wiring;

    assert_string_equal(wiring->pins[8].gpio, "GPIO5");
    assert_false(wiring->pins[8].active_low);
    assert_string_equal(wiring->pins[9].label, "data[1]");
    assert_true(wiring->pins[9].active_low);
    assert_string_equal(wiring->pins[1].gpio, "GPIO25");
    assert_true(wiring->pins[1].active_low);
    assert_int_equal(wiring->outputs, LINE_PTT | MODEL_LINE(0) | MODEL_LINE(1) | MODEL_LINE(2));
    assert_int_equal(wiring->wired, wiring->outputs | LINE_DCD);
    assert_int_equal(config->radios->caps.ptt, PTT_GPIO);
    assert_true(config->radios->caps.has_dcd);
    config_destroy(config);
}

static void assert_ptt(const char *contents, enum ptt_method method, enum pin_kind kind, bool low)
{
    struct config *config = parse(contents);
    const struct wiring *wiring = &config->radios->wiring;

    assert_int_equal(config->radios->caps.ptt, method);
    assert_int_equal(wiring->pins[0].kind, kind);
    assert_int_equal(wiring->pins[0].active_low, low);
    assert_int_equal(wiring->outputs & LINE_PTT, kind == PIN_NONE ? 0 : LINE_PTT);
    config_destroy(config);
}

TEST(ptt_and_its_line_follow_each_other)
{
    assert_ptt(SERIAL_RADIO "ptt = cat\n", PTT_CAT, PIN_NONE, false);
    assert_ptt(SERIAL_RADIO "ptt = dtr\n", PTT_DTR, PIN_DTR, false);
    assert_ptt(SERIAL_RADIO "ptt_line = !RTS\n", PTT_RTS, PIN_RTS, true);
    assert_ptt(SERIAL_RADIO "ptt = rts\nptt_line = !rts\n", PTT_RTS, PIN_RTS, true);
    assert_ptt(SERIAL_RADIO "ptt = none\nptt_line = 17\n", PTT_NONE, PIN_GPIO, false);
    assert_ptt(BUS_RADIO "ptt = rts\ndevice = /dev/ttyS9\n", PTT_RTS, PIN_RTS, false);
}

TEST(a_simulated_radio_is_fully_wired_and_touches_no_device)
{
    struct config *config = parse(SIMULATED_BUS SERIAL_RADIO "simulate = yes\n");
    const struct radio_config *bus = &config->radios[0];
    const struct radio_config *serial = &config->radios[1];

    assert_int_equal(bus->caps.ptt, PTT_GPIO);
    assert_int_equal(bus->wiring.wired, LINE_PTT | LINE_DCD | LINE_INHIBIT | 0xF * MODEL_LINE(0));
    assert_int_equal(bus->wiring.outputs, LINE_PTT | 0x7 * MODEL_LINE(0));
    assert_int_equal(serial->caps.ptt, PTT_CAT);
    assert_int_equal(serial->wiring.wired, LINE_DCD | LINE_INHIBIT);
    assert_string_equal(serial->wiring.device, "");
    config_destroy(config);
}

TEST(a_simulator_suits_its_driver_unless_told_otherwise)
{
    struct config *suited = parse(SIMULATED_BUS "speed = 300\n");
    struct config *told = parse(SIMULATED_BUS "sim_speed = 50\nspeed = 300\n");

    assert_int_equal(((struct fake_settings *)suited->radios->sim_settings)->speed, 300);
    assert_int_equal(((struct fake_settings *)told->radios->sim_settings)->speed, 50);
    config_destroy(suited);
    config_destroy(told);
}

static void assert_prints(const char *contents, const char *part)
{
    char *first = printed(contents, strlen(contents));
    char *second = printed(first, strlen(first));

    assert_contains(first, part);
    assert_string_equal(first, second);
    free(first);
    free(second);
}

TEST(tx_bands_default_to_the_region_and_the_radio)
{
    assert_prints(SERIAL_RADIO, "tx_bands = 3600k-4000k 5351.5k-5366.5k 7000k-7300k\n");
    assert_prints(SERIAL_RADIO "[daemon]\nregion = 1\n",
                  "tx_bands = 3600k-3800k 5351.5k-5366.5k 7000k-7200k\n");
    assert_prints(SERIAL_RADIO "tx_bands = 20m\n", "tx_bands = 14000k-14350k\n");
    assert_prints(SERIAL_RADIO "tx_bands = ANY\n", "tx_bands = any\n");
    assert_prints(SERIAL_RADIO "tx_bands = none\n", "tx_bands = none\n");
}

TEST(the_state_folder_is_found)
{
    setenv("STATE_DIRECTORY", "/var/lib/one:/var/lib/two", 1);
    setenv("HOME", "/home/op", 1);
    assert_prints(SERIAL_RADIO, "state_dir = /var/lib/one\n");
    assert_prints(SERIAL_RADIO "[daemon]\nstate_dir = ./kept", "state_dir = /etc/shack/kept\n");
    assert_prints(SERIAL_RADIO "[daemon]\nstate_dir = ~/kept", "state_dir = /home/op/kept\n");
    assert_prints(SERIAL_RADIO "[daemon]\nstate_dir = Off", "state_dir = off\n");
}

TEST(the_printed_settings_read_back_the_same)
{
    assert_prints(SERIAL_RADIO "note = \"a ; b # c\" ; why\n", "note = \"a ; b # c\"\n");
    assert_prints(SERIAL_RADIO "ptt = rts\ndcd = !cts\n", "ptt_line = rts\ndcd = !cts\n");
    assert_prints(SERIAL_RADIO "tx_timeout = 0,25\n", "tx_timeout = 250 ms\n");
    assert_prints(BUS_RADIO "chip = mcp23017\n", "chip = mcp23017\ndata = GPIO5 !GPIO6\n");
    assert_prints(SIMULATED_BUS "key_line = GPIO4\n", "key_line = simulated\n");
    assert_prints(SIMULATED_BUS "ptt = dtr\nsim_spare = 2\n", "sim_spare = 2\n");
    assert_prints(SERIAL_RADIO "[daemon]\nlisten = [0::1], localhost\n",
                  "listen = ::1 127.0.0.1\n");
    assert_prints(SERIAL_RADIO "[daemon]\nlisten = ::\n[access tokens]\nfrom = any\n",
                  "listen = ::\n");
}

TEST(a_file_that_cannot_be_read_is_named)
{
    struct text error = { 0 };

    assert_null(config_load("/", &error));
    assert_contains(text_string(&error), "/: cannot read the configuration: Is a directory");
    text_free(&error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_lines_are_enough),
        cmocka_unit_test(several_radios_get_no_rigctld_port_unasked),
        cmocka_unit_test(pins_are_given_lowest_bit_first),
        cmocka_unit_test(ptt_and_its_line_follow_each_other),
        cmocka_unit_test(a_simulated_radio_is_fully_wired_and_touches_no_device),
        cmocka_unit_test(a_simulator_suits_its_driver_unless_told_otherwise),
        cmocka_unit_test(tx_bands_default_to_the_region_and_the_radio),
        cmocka_unit_test(the_state_folder_is_found),
        cmocka_unit_test(the_printed_settings_read_back_the_same),
        cmocka_unit_test(a_file_that_cannot_be_read_is_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
