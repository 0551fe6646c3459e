/* Where a radio listens and transmits. */
#pragma once

#include "protocol/state.h"

struct tuning {
    freq_t rx, tx;
    enum mode rx_mode, tx_mode;
};

/* To the hertz, with RIT, XIT, split, a repeater shift and the radio's own shift counted. */
struct tuning tuning_of(const struct radio_state *state);
bool tuning_equal(const struct tuning *a, const struct tuning *b);

/* It transmits, or has been told to. */
bool state_is_transmitting(const struct radio_state *state);

/* A scan is moving from channel to channel. */
bool state_is_passing_channels(const struct radio_state *state);

/* The name that loggers know: they have no reversed, narrow or data variants. */
const char *logged_mode_name(enum mode mode);
