/* The real, monotonic clock: one timerfd with absolute times, since libuv's timers drift. */
#pragma once

#include <uv.h>

#include "daemon/io/clock.h"

/* NULL, with errno set, on failure. */
struct clock *loop_clock_create(uv_loop_t *loop);

/* No timer may be running. The memory goes when the loop next turns. */
void loop_clock_destroy(struct clock *clock);
