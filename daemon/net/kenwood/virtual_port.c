#include "daemon/net/kenwood/virtual_port.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/log.h"
#include "daemon/io/pseudo_terminal.h"

#define READ_SIZE 256
#define READS_AT_CLOSE 512 /* more than a terminal holds */

struct virtual_port {
    struct pseudo_terminal terminal;
    int news; /* inotify: unlike a hang-up, it shows a close that an open follows at once */
    uv_poll_t *master_watch, *news_watch;
    char *link;
    int openers;
    bool wants_input;
    bool has_unread; /* a program has written since the master was last found empty */
    const struct virtual_port_events *events;
    void *context;
};

static bool read_some(struct virtual_port *port)
{
    char bytes[READ_SIZE];
    ssize_t count = read(port->terminal.master, bytes, sizeof bytes);

    port->has_unread = count == READ_SIZE;
    if (count > 0)
        port->events->received(port->context, bytes, (size_t)count);
    return count > 0;
}

static void note_close(struct virtual_port *port)
{
    /* Otherwise what waits is the next program's. */
    if (port->has_unread) {
        for (int i = 0; i < READS_AT_CLOSE && read_some(port); i++)
            continue;
    }
    port->events->closed(port->context);
    /* A program that was killed leaves the port marked as its own, and its replies unread. */
    ioctl(port->terminal.slave, TIOCNXCL);
    if (port->openers == 0)
        tcflush(port->terminal.slave, TCIFLUSH);
}

static void take_news(struct virtual_port *port)
{
    struct inotify_event events[64]; /* those of a single file carry no name */
    ssize_t size = read(port->news, events, sizeof events);

    for (ssize_t i = 0; i < size / (ssize_t)sizeof events[0]; i++) {
        uint32_t mask = events[i].mask;

        port->has_unread |= (mask & (IN_MODIFY | IN_Q_OVERFLOW)) != 0;
        port->openers += (mask & IN_OPEN) != 0;
        port->openers -= (mask & IN_CLOSE) && port->openers > 0;
        if (mask & (IN_CLOSE_WRITE | IN_Q_OVERFLOW))
            note_close(port);
    }
}

static void on_ready(uv_poll_t *watch, int status UNUSED, int events UNUSED)
{
    struct virtual_port *port = watch->data;

    take_news(port);
    if (!port->wants_input)
        return;
    errno = 0;
    if (!read_some(port) && errno != EAGAIN && errno != EINTR) {
        log_error("%s has been hung up; restart shackd", port->link);
        virtual_port_want_input(port, false);
    }
}

void virtual_port_want_input(struct virtual_port *port, bool wanted)
{
    if (wanted == port->wants_input)
        return;
    port->wants_input = wanted;
    if (wanted)
        uv_poll_start(port->master_watch, UV_READABLE, on_ready);
    else
        uv_poll_stop(port->master_watch);
}

void virtual_port_write(struct virtual_port *port, const char *bytes, size_t count)
{
    struct termios modes;

    /* An echo would bring each reply back as a command. */
    if (tcgetattr(port->terminal.slave, &modes) == 0 && (modes.c_lflag & ECHO)) {
        modes.c_lflag &= ~(tcflag_t)ECHO;
        tcsetattr(port->terminal.slave, TCSANOW, &modes);
    }
    if (write(port->terminal.master, bytes, count) < 0)
        log_debug("%s: bytes lost: %s", port->link, strerror(errno));
}

/* Making it */

static bool start_watching(struct virtual_port *port, uv_loop_t *loop)
{
    port->news = inotify_init1(IN_CLOEXEC);
    if (port->news < 0 ||
        inotify_add_watch(port->news, port->terminal.path, IN_OPEN | IN_MODIFY | IN_CLOSE) < 0)
        return false;
    port->news_watch = fd_watch_start(loop, port->news, on_ready, port);
    port->master_watch = fd_watch_start(loop, port->terminal.master, on_ready, port);
    if (port->master_watch)
        uv_poll_stop(port->master_watch);
    return port->news_watch && port->master_watch;
}

static void share_with(const struct virtual_port *port, const char *name)
{
    const struct group *group = getgrnam(name);
    bool shared = group && fchown(port->terminal.slave, (uid_t)-1, group->gr_gid) == 0;

    /* It is born writable by the group "tty", which could then key the radio with `write`. */
    if (fchmod(port->terminal.slave, shared ? 0660 : 0600) < 0 || !shared)
        log_warning("only shackd's own user can open %s; set kenwood_group to a group that it is "
                    "in, or add it to %s",
                    port->link, name);
}

/* A crash leaves a link to a terminal that is gone, or whose number has been given out again since.
 * One that is older than its link belongs to whoever made the link. */
static bool is_left_over(const char *link, const char *own_path)
{
    char target[PATH_MAX];
    struct stat of_link, of_terminal;

    if (!link_is_to_pseudo_terminal(link, target) || lstat(link, &of_link) < 0)
        return false;
    if (strcmp(target, own_path) == 0 || stat(target, &of_terminal) < 0)
        return true;
    return of_terminal.st_ctim.tv_sec != of_link.st_ctim.tv_sec
               ? of_terminal.st_ctim.tv_sec > of_link.st_ctim.tv_sec
               : of_terminal.st_ctim.tv_nsec > of_link.st_ctim.tv_nsec;
}

static bool make_link(const struct virtual_port *port, struct outcome *outcome)
{
    if (is_left_over(port->link, port->terminal.path))
        unlink(port->link);
    if (symlink(port->terminal.path, port->link) == 0)
        return true;
    if (errno == EEXIST)
        return outcome_fail(outcome, REASON_INVALID,
                            "%s exists, or is another radio's or program's port; remove it, or "
                            "choose another path",
                            port->link);
    return outcome_fail(outcome, REASON_INVALID,
                        "cannot make %s: %s; choose a path in a folder that shackd can write to",
                        port->link, strerror(errno));
}

struct virtual_port *virtual_port_create(uv_loop_t *loop, const char *link, const char *group,
                                         const struct virtual_port_events *events, void *context,
                                         struct outcome *outcome)
{
    struct virtual_port *port = must_alloc(sizeof *port);

    *port = (struct virtual_port){ .news = -1, .events = events, .context = context };
    port->link = must_strdup(link);
    if (pseudo_terminal_open(&port->terminal, O_RDONLY, 0) && start_watching(port, loop)) {
        share_with(port, group);
        if (make_link(port, outcome))
            return port;
    } else {
        outcome_set(outcome, REASON_OFFLINE, "cannot make a pseudo-terminal: %s", strerror(errno));
    }
    virtual_port_destroy(port);
    return NULL;
}

void virtual_port_destroy(struct virtual_port *port)
{
    fd_watch_end(port->master_watch);
    fd_watch_end(port->news_watch);
    if (port->news >= 0)
        close(port->news);
    pseudo_terminal_close(&port->terminal, port->link);
    free(port->link);
    free(port);
}
