/* A pseudo-terminal that stands in for a serial port, and the link by which programs find it. */
#pragma once

#include <limits.h>

#include "protocol/base.h"

struct pseudo_terminal {
    int master;
    int slave; /* held open, or the master would signal a hang-up whenever no program has it */
    char path[64];
};

/* A raw one. `access` is how the slave is held: O_RDONLY or O_RDWR. A `baud` of 0 leaves the rate
 * alone. It is to be closed also after a failure, which sets errno. */
bool pseudo_terminal_open(struct pseudo_terminal *terminal, int access, int baud);

/* Removes `link` too, which may be NULL, unless another program has taken it over. */
void pseudo_terminal_close(struct pseudo_terminal *terminal, const char *link);

/* Whether `link` names any pseudo-terminal, even one that is gone. `target` is what it names. */
bool link_is_to_pseudo_terminal(const char *link, char target[PATH_MAX]);
