/* Aborts the process, so that the failsafe runs, if the loop stops turning while a radio may be on
 * the air. Every call comes from the loop's thread. */
#pragma once

#include <uv.h>

#include "protocol/base.h"

void hang_watch_start(uv_loop_t *loop, nanos timeout);
void hang_watch_set_timeout(nanos timeout);
/* The loop must turn once more afterwards. */
void hang_watch_stop(void);

/* The watch sleeps unless it is held. These work whether it has been started or not. */
void hang_watch_hold(void);
void hang_watch_release(void);
bool hang_watch_is_held(void);
