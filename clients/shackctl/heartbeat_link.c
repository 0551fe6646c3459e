#include "clients/shackctl/link.h"

#include <stdlib.h>

/* It has no id, so it gets no reply. Four in a row may be late. */
#define HEARTBEAT "{\"jsonrpc\":\"2.0\",\"method\":\"heartbeat\",\"params\":{\"seconds\":2.5}}"

struct heartbeat_link {
    struct link link;
    struct link *inner;
    nanos due;
};

static struct heartbeat_link *of(struct link *link)
{
    return CONTAINER_OF(link, struct heartbeat_link, link);
}

bool heartbeat_link_beat(struct link *link, struct outcome *outcome)
{
    struct heartbeat_link *self = of(link);

    self->due = link_now() + HEARTBEAT_INTERVAL_MS * MILLISECONDS;
    return self->inner->ops->send(self->inner, HEARTBEAT, outcome);
}

static bool beat_if_due(struct heartbeat_link *self, struct outcome *outcome)
{
    return link_now() < self->due || heartbeat_link_beat(&self->link, outcome);
}

static bool send_line(struct link *link, const char *line, struct outcome *outcome)
{
    struct link *inner = of(link)->inner;

    return beat_if_due(of(link), outcome) && inner->ops->send(inner, line, outcome);
}

static enum link_event receive_line(struct link *link, nanos deadline, int wake_fd,
                                    struct text *line, struct outcome *outcome)
{
    struct heartbeat_link *self = of(link);

    while (beat_if_due(self, outcome)) {
        nanos until = self->due < deadline ? self->due : deadline;
        enum link_event event =
            self->inner->ops->receive(self->inner, until, wake_fd, line, outcome);

        if (event != LINK_QUIET || until == deadline)
            return event;
    }
    return LINK_FAILED;
}

static void destroy(struct link *link)
{
    of(link)->inner->ops->destroy(of(link)->inner);
    free(of(link));
}

struct link *heartbeat_link_create(struct link *inner)
{
    static const struct link_ops ops = { send_line, receive_line, destroy };
    struct heartbeat_link *self = must_alloc(sizeof *self);

    *self = (struct heartbeat_link){ .link = { &ops, inner->name }, .inner = inner };
    return &self->link;
}
