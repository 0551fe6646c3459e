/* Opens a serial port or a pseudo-terminal: raw, locked, non-blocking and with no flow control. */
#pragma once

#include "daemon/io/wire.h"

enum open_result {
    OPEN_DONE,
    OPEN_FAILED,
    OPEN_FAILED_LATE, /* the attempt pulsed RTS and DTR, so it should be repeated only seldom */
};

struct sp_port;

struct tty {
    int fd;
    struct sp_port *port; /* NULL for a pseudo-terminal, which has no modem lines */
};

/* Of TIOCM_RTS and TIOCM_DTR, those in `idle_high` are left high and the others are lowered. */
enum open_result tty_open(struct tty *tty, const char *path, struct serial_format format,
                          int idle_high, struct outcome *why);

/* 0, or an errno. */
int tty_set_format(const struct tty *tty, struct serial_format format, int idle_high);

/* Drops unsent bytes rather than wait for them. */
void tty_close(struct tty *tty);

/* `which` and `high` are TIOCM_ bits. Async-signal-safe. On a USB adapter it blocks for a
 * millisecond or so. */
bool tty_set_modem_lines(const struct tty *tty, int which, int high);
