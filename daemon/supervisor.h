/* Tells systemd how the daemon is doing, by the protocol of sd_notify(3). Without NOTIFY_SOCKET in
 * the environment, all of this does nothing. */
#pragma once

#include "daemon/io/clock.h"

struct supervisor;

/* If WATCHDOG_USEC asks for signs of life, they come from a timer of `clock`. So they stop when
 * the loop does. */
struct supervisor *supervisor_create(struct clock *clock);
void supervisor_destroy(struct supervisor *supervisor);

/* The start or a reload has ended. `status` is what "systemctl status" shows. */
void supervisor_ready(struct supervisor *supervisor, const char *status);
void supervisor_reloading(struct supervisor *supervisor);
void supervisor_stopping(struct supervisor *supervisor);
