/* The radio's end of a pseudo-terminal. */
#pragma once

#include <uv.h>

#include "daemon/io/sim_host.h"

struct pty;

/* What arrives goes to `host`. The terminal begins at `baud`. `link` may be NULL; it and `host`
 * outlive the pty. */
struct pty *pty_create(uv_loop_t *loop, struct sim_host *host, int baud, const char *link,
                       struct outcome *outcome);

/* Removes the link too, unless another program has taken it over. */
void pty_destroy(struct pty *pty);

const char *pty_path(const struct pty *pty);

/* As on a real cable, bytes that nobody reads are lost. */
void pty_write(struct pty *pty, const uint8_t *bytes, size_t count);
