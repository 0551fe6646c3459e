/* Listens to what a simulated radio sends. */
#pragma once

#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define DIT (60 * MILLISECONDS) /* at 20 words a minute */
#define PARIS "=.===.===.=...=.===...=.===.=...=.=...=.=.="

/* A station that is online and tuned to 14.030 MHz. */
struct shack *keyer_shack(const char *keys);

/* The key line, or a generator's output. */
bool is_sounding(struct shack *shack);

/* Waits for the first element, and then gives '=' or '.' for each dit of time, up to the last
 * element before `limit` dits. It lasts until the next call. */
const char *listen_for(struct shack *shack, nanos dit, int limit);
