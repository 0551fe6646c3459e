#include "clients/shackctl/link.h"

#include <stdlib.h>
#include <time.h>

#include "clients/shackctl/remote/asking.h"
#include "clients/shackctl/remote/hosts.h"
#include "clients/shackctl/remote/remote.h"

struct socket_link {
    struct link link;
    struct target target;
    nanos timeout;
    struct remote *remote; /* NULL until the first line */
};

nanos link_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECONDS + now.tv_nsec;
}

static struct socket_link *of(struct link *link)
{
    return CONTAINER_OF(link, struct socket_link, link);
}

static bool try_to_connect(struct socket_link *self)
{
    remote_connect(self->remote);
    while (remote_state(self->remote) == REMOTE_CONNECTING)
        remote_wait(self->remote, NEVER, -1);
    return remote_state(self->remote) == REMOTE_OPEN;
}

static bool fail(const struct socket_link *self, struct outcome *outcome)
{
    *outcome = *remote_failure(self->remote);
    return false;
}

static bool open_connection(struct socket_link *self, struct outcome *outcome)
{
    struct target *target = &self->target;

    if (!hosts_recall(target, outcome))
        return false;
    self->remote = remote_create(target, self->timeout);
    if (try_to_connect(self))
        return true;
    const char *stranger = remote_stranger(self->remote);

    if (stranger && target->fingerprint[0])
        warn_of_impostor(target, stranger);
    if (!stranger || target->fingerprint[0] || !ask_to_trust(target, stranger))
        return fail(self, outcome);
    string_copy(target->fingerprint, sizeof target->fingerprint, stranger);
    return hosts_remember_fingerprint(target, outcome) &&
           (try_to_connect(self) || fail(self, outcome));
}

static bool send_line(struct link *link, const char *line, struct outcome *outcome)
{
    struct socket_link *self = of(link);

    if (!self->remote && !open_connection(self, outcome))
        return false;
    /* What came before a close may say why. It is for receive_line to report either. */
    remote_send(self->remote, line);
    for (nanos deadline = link_now() + self->timeout; remote_backlog(self->remote) > 0;) {
        size_t before = remote_backlog(self->remote);

        if (link_now() >= deadline)
            return outcome_fail(outcome, REASON_OFFLINE,
                                "lost the connection to %s: it has stopped reading", link->name);
        remote_wait(self->remote, deadline, -1);
        if (remote_backlog(self->remote) < before)
            deadline = link_now() + self->timeout;
    }
    return true;
}

static enum link_event receive_line(struct link *link, nanos deadline, int wake_fd,
                                    struct text *line, struct outcome *outcome)
{
    struct socket_link *self = of(link);

    if (!self->remote && !open_connection(self, outcome))
        return LINK_FAILED;
    while (!remote_take_line(self->remote, line)) {
        if (remote_state(self->remote) == REMOTE_CLOSED) {
            fail(self, outcome);
            return LINK_FAILED;
        }
        if (link_now() >= deadline)
            return LINK_QUIET;
        if (remote_wait(self->remote, deadline, wake_fd))
            return LINK_WOKEN;
    }
    return LINK_LINE;
}

static void destroy(struct link *link)
{
    if (of(link)->remote)
        remote_destroy(of(link)->remote);
    free(of(link));
}

static const struct link_ops ops = { send_line, receive_line, destroy };

struct link *socket_link_create(const struct target *target, nanos timeout)
{
    struct socket_link *self = must_alloc(sizeof *self);

    *self = (struct socket_link){ .link = { &ops, self->target.name },
                                  .target = *target,
                                  .timeout = timeout };
    return &self->link;
}

struct target *socket_link_target(struct link *link)
{
    return link->ops == &ops ? &of(link)->target : NULL;
}
