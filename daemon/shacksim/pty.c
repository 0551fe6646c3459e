#include "daemon/shacksim/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/log.h"
#include "daemon/io/pseudo_terminal.h"

#define ODD_RATE 1 /* no radio's, so that its bytes arrive as noise */

struct pty {
    struct pseudo_terminal terminal;
    const char *link;
    uv_poll_t *watch;
    struct sim_host *host;
};

static int current_baud(const struct pty *pty)
{
    static const struct {
        speed_t code;
        int baud;
    } rates[] = {
        { B300, 300 },     { B600, 600 },       { B1200, 1200 },     { B2400, 2400 },
        { B4800, 4800 },   { B9600, 9600 },     { B19200, 19200 },   { B38400, 38400 },
        { B57600, 57600 }, { B115200, 115200 }, { B230400, 230400 },
    };
    struct termios modes;

    if (tcgetattr(pty->terminal.master, &modes) < 0)
        return ODD_RATE;
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        if (rates[i].code == cfgetospeed(&modes))
            return rates[i].baud;
    }
    return ODD_RATE;
}

static void on_readable(uv_poll_t *watch, int status UNUSED, int events UNUSED)
{
    struct pty *pty = watch->data;
    uint8_t bytes[256];
    ssize_t count = read(pty->terminal.master, bytes, sizeof bytes);

    if (count > 0) {
        sim_host_send(pty->host, current_baud(pty), bytes, (size_t)count);
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        log_error("%s has been hung up; start shacksim again", pty->terminal.path);
        uv_poll_stop(watch);
    }
}

void pty_write(struct pty *pty, const uint8_t *bytes, size_t count)
{
    if (write(pty->terminal.master, bytes, count) < 0)
        log_debug("%s: bytes lost: %s", pty->terminal.path, strerror(errno));
}

/* Never a file, a real port, or a link to either. */
static bool may_replace(const char *link)
{
    char target[PATH_MAX];

    return access(link, F_OK) < 0 || link_is_to_pseudo_terminal(link, target);
}

static bool make_link(struct pty *pty, const char *link, struct outcome *outcome)
{
    struct text temporary = { 0 };

    if (!may_replace(link))
        return outcome_fail(outcome, REASON_INVALID,
                            "%s exists and is not a link to a pseudo-terminal; choose another path "
                            "with --link, or a real port with --device",
                            link);
    text_printf(&temporary, "%s.%ld", link, (long)getpid());
    bool made = symlink(pty->terminal.path, temporary.data) == 0;
    if (made && rename(temporary.data, link) == 0) {
        pty->link = link;
    } else {
        outcome_set(outcome, REASON_INVALID,
                    "cannot make the link %s: %s; choose a path in a folder that you can write to",
                    link, strerror(errno));
        if (made)
            unlink(temporary.data);
    }
    text_free(&temporary);
    return pty->link != NULL;
}

struct pty *pty_create(uv_loop_t *loop, struct sim_host *host, int baud, const char *link,
                       struct outcome *outcome)
{
    struct pty *pty = must_alloc(sizeof *pty);

    *pty = (struct pty){ .host = host };
    if (pseudo_terminal_open(&pty->terminal, O_RDWR, baud))
        pty->watch = fd_watch_start(loop, pty->terminal.master, on_readable, pty);
    if (!pty->watch)
        outcome_set(outcome, REASON_OFFLINE, "cannot make a pseudo-terminal: %s", strerror(errno));
    else if (!link || make_link(pty, link, outcome))
        return pty;
    pty_destroy(pty);
    return NULL;
}

void pty_destroy(struct pty *pty)
{
    fd_watch_end(pty->watch);
    pseudo_terminal_close(&pty->terminal, pty->link);
    free(pty);
}

const char *pty_path(const struct pty *pty)
{
    return pty->terminal.path;
}
