/* The handlers of the Morse verbs, and of the level KEYSPD. */
#pragma once

#include "protocol/rigctld/verbs.h"

#define LEVEL_KEYSPD_BIT (UINT64_C(1) << 14)

verb_handler serve_send_morse, serve_stop_morse, serve_wait_morse, serve_set_keyspd,
    serve_get_keyspd;
