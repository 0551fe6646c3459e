/* Lines from standard input, whether that is a terminal, a pipe or a file. */
#pragma once

#include "daemon/io/clock.h"

#define CONSOLE_LINE_MAX 1000

struct console {
    /* `line` is trimmed and not empty. It is NULL for one that was too long or held a NUL. */
    void (*on_line)(void *context, const char *line);
    void *context;

    struct timer look;
    char line[CONSOLE_LINE_MAX + 1];
    size_t length;
    bool spoilt;
};

/* The caller has filled in `on_line` and `context`, and zeroed the rest. */
void console_start(struct console *console, struct clock *clock);
void console_stop(struct console *console);
