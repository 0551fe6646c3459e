/* What the tests of running patterns share. */
#pragma once

#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define RUBIDIUM "model = fe5680a\n"
#define SELDOM_POLLED RUBIDIUM "poll_interval = 24 h\n"
#define NOMINAL (10140000 * HZ)
#define WSPR_MESSAGE "'call':'K1ABC','locator':'FN42','dbm':37,'band':'30m'"

/* To within half a step of the synthesizer. */
#define assert_output(shack, wanted) \
    assert_in_range(llabs(shack_radio(shack, NULL).freq - (wanted)), 0, 6000)

/* Runs until the unit gets its next word, and returns that moment. */
nanos await_word(struct shack *shack, nanos limit);

bool has_pattern(struct shack *shack);
