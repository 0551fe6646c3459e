/* Each mistake is reported at its line, with its cause. */
#include "tests/unit/config/fixture.h"

#define DAEMON SERIAL_RADIO "[daemon]\n"

TEST(slips_get_a_suggestion)
{
    assert_mistake(SERIAL_RADIO "tx_timout = 5\n", 4, "did you mean tx_timeout?");
    assert_mistake(SERIAL_RADIO "timeout = 5\n", 4, "did you mean tx_timeout or ");
    assert_mistake(SERIAL_RADIO "port = 5\n", 4, "did you mean rigctld_port or flrig_port?");
    assert_mistake(BUS_RADIO "port = /dev/ttyS0\n", 5, "did you mean device?");
    assert_mistake(DAEMON "tx_timeout = 5\n", 5, "move it under that radio's");
    assert_mistake(DAEMON "state_dir = $HOME/x\n", 5, "write the whole path");
    assert_mistake("[radio a]\nmodel = Acme bus200\n", 2, "did you mean bus200?");
    assert_mistake(SERIAL_RADIO "ptt = rst\n", 4, "did you mean rts?");
    assert_mistake(SERIAL_RADIO "colour = red\n", 4, "its keys are model, simulate, device");
    assert_mistake(SERIAL_RADIO "region = 1\n", 4, "move it under [daemon]");
    assert_mistake(DAEMON "jsonport = 5\n", 5, "did you mean json_port?");
    assert_mistake("[radio a]\nmodle = bus200\n", 2, "did you mean model?");
    assert_mistake("[radio a]\nmodel = bus20\n", 2, "did you mean bus200?");
    assert_mistake("[radio a]\nmodel = toaster\n", 2, "the models are wired100, bus200");
    assert_mistake("\n[deamon]\n", 2, "did you mean [daemon]?");
    assert_mistake("[raido hf]\n", 1, "did you mean [radio hf]?");
    assert_mistake("[hf]\nmodel = bus200\n", 1, "did you mean [radio hf]?");
    assert_mistake("[radio a]\nmodel = bus200\ndevice = ttyS0\n", 3, "did you mean /dev/ttyS0?");
    assert_mistake("[radio a]\nmodel = bus200\ndevice = COM3\n", 3, "Windows");
}

TEST(bad_syntax_is_refused)
{
    assert_mistake("model = bus200\n", 1, "in no section");
    assert_mistake("[radio hf\n", 1, "ends with ]");
    assert_mistake("[radio hf] model = bus200\n", 1, "stands alone");
    assert_mistake("[radio]\n", 1, "needs a name");
    assert_mistake("[radio ../up]\n", 1, "needs a name");
    assert_mistake(SERIAL_RADIO "ptt cat\n", 4, "KEY = VALUE");
    assert_mistake(SERIAL_RADIO "= cat\n", 4, "KEY = VALUE");
    assert_mistake(SERIAL_RADIO "note = \"open\n", 4, "must end with one");
    assert_mistake(SERIAL_RADIO "note = \033[2J\n", 4, "control character");
}

TEST(what_is_missing_is_named)
{
    assert_mistake("", 1, "there is no radio");
    assert_mistake("[daemon]\n", 1, "there is no radio");
    assert_mistake("\n[radio a]\n", 2, "radio a has no model");
    assert_mistake("[radio a]\nmodel = wired100\n", 1, "radio a has no device");
    assert_mistake("[radio a]\nmodel = bus200\ndata = 1 2\n", 1, "radio a has no strobe");
    assert_mistake(SERIAL_RADIO "ptt = gpio\n", 4, "ptt_line = GPIO17");
    assert_mistake(SERIAL_RADIO "ptt =\n", 4, "ptt has no value");
    assert_mistake(BUS_RADIO "ptt = rts\n", 5, "device = /dev/ttyUSB0");
    assert_mistake(SERIAL_RADIO "sim_speed = 5\n", 4, "add simulate = yes");
}

TEST(nothing_is_used_twice)
{
    assert_mistake(SERIAL_RADIO "Device = /dev/ttyS0\n", 4, "already set on line 3");
    assert_mistake(SERIAL_RADIO "[RADIO HF]\n", 4, "already on line 1");
    assert_mistake(DAEMON "[daemon]\n", 5, "already on line 4");
    assert_mistake(DAEMON "json_port = 4532\n", 5, "TCP port 4532 is used twice");
    assert_mistake(SERIAL_RADIO "rigctld_port = 4530\n", 4, "by json_port and by rigctld_port");
    assert_mistake(SERIAL_RADIO BUS_RADIO "device = /dev/ttyUSB7\n", 8, "by radio hf and by radio");
    assert_mistake(SERIAL_RADIO "kenwood_link = /run/a\n" BUS_RADIO "kenwood_link = /run/a\n", 9,
                   "by kenwood_link of radio hf and by kenwood_link of radio vhf");
    assert_mistake(BUS_RADIO "ptt_line = 06\n", 5, "by data[1] of radio vhf and by ptt_line");
    assert_mistake(BUS_RADIO SERIAL_RADIO "chip = pinctrl-rp1\nptt_line = 7\n", 9, "used twice");
    assert_mistake(SERIAL_RADIO "dcd = cts\ntx_sense = cts\n", 5, "pin cts is used twice");
    config_destroy(parse(BUS_RADIO SERIAL_RADIO "chip = mcp23017\nptt_line = 7\n"));
}

TEST(contradictions_are_refused)
{
    assert_mistake(SERIAL_RADIO "speed = 13\n", 4, "no radio runs at 13 baud");
    assert_mistake(SERIAL_RADIO "ptt = rts\nptt_line = 17\n", 4, "contradicts ptt_line on line 5");
    assert_mistake(BUS_RADIO "ptt = cat\n", 5, "cannot be keyed by CAT");
    assert_mistake(SERIAL_RADIO "ptt_line = cts\n", 4, "is an output");
    assert_mistake(SERIAL_RADIO "dcd = rts\n", 4, "is an input");
    assert_mistake(SERIAL_RADIO "dcd = !\n", 4, "a pin is a name or an offset");
    assert_mistake(SERIAL_RADIO "dcd = 1 2\n", 4, "takes 1 pin");
    assert_mistake("[radio a]\nmodel = bus200\ndata = 1\n", 3, "takes 2 pins");
}

TEST(the_transmit_guard_cannot_be_switched_off)
{
    assert_mistake(SERIAL_RADIO "tx_timeout = 0\n", 4, "from 1 ms to 24 h");
    assert_mistake(SERIAL_RADIO "tx_timeout = off\n", 4, "from 1 ms to 24 h");
    assert_mistake(SERIAL_RADIO "tx_timeout = 25 h\n", 4, "from 1 ms to 24 h");
    assert_mistake(SERIAL_RADIO "tx_bands =\n", 4, "tx_bands: ");
}

TEST(listening_beyond_loopback_takes_consent)
{
    assert_mistake(DAEMON "listen = 0.0.0.0\n", 5, "[access lan]");
    assert_mistake(DAEMON "listen = localhost ::\n", 5, "from = any");
    assert_mistake(DAEMON "listen = shack.example\n", 5, "numeric addresses");
    assert_mistake(DAEMON "listen = 127.0.0.1:4530\n", 5, "with no port");
    assert_mistake(DAEMON "listen =\n", 5, "no value");
}

TEST(what_is_too_long_is_refused)
{
    struct text file = { 0 };

    text_printf(&file, SERIAL_RADIO "note = %05000d\n", 0);
    assert_mistake(text_string(&file), 4, "longer than");
    text_printf(&file, "; %01100000d\n", 0);
    assert_mistake(text_string(&file), 1, "larger than 1024 KiB");
    text_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slips_get_a_suggestion),
        cmocka_unit_test(bad_syntax_is_refused),
        cmocka_unit_test(what_is_missing_is_named),
        cmocka_unit_test(nothing_is_used_twice),
        cmocka_unit_test(contradictions_are_refused),
        cmocka_unit_test(the_transmit_guard_cannot_be_switched_off),
        cmocka_unit_test(listening_beyond_loopback_takes_consent),
        cmocka_unit_test(what_is_too_long_is_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
