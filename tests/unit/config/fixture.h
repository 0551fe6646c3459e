/* Two made-up models that stand in for the model table, and ways to read a file that uses them.
 * "wired100" has a serial port and can be keyed by CAT; "bus200" has only lines. */
#pragma once

#include "daemon/config/config.h"
#include "tests/unit/support/check.h"

#define SERIAL_RADIO "[radio hf]\nmodel = wired100\ndevice = /dev/ttyUSB7\n"
#define BUS_RADIO "[radio vhf]\nmodel = bus200\ndata = GPIO5 !GPIO6\nstrobe = GPIO7\n"

struct fake_settings {
    int speed;
    int spare;
    char note[SETTING_TEXT_SIZE];
};

/* Reads "/etc/shack/test.conf", which must be good. */
struct config *parse(const char *contents);

/* What config_print gives for a good file. The caller frees it. */
char *printed(const char *contents, size_t length);

void assert_mistake(const char *contents, int line, const char *cause);
