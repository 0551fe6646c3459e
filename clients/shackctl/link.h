/* A connection to the daemon that carries lines of text. */
#pragma once

#include "clients/shackctl/remote/target.h"

enum link_event { LINK_LINE, LINK_QUIET, LINK_WOKEN, LINK_FAILED };

struct link;

struct link_ops {
    /* `line` has no line end. The first one opens the connection. */
    bool (*send)(struct link *link, const char *line, struct outcome *outcome);
    /* Waits for a line until `deadline` on link_now's clock, or until `wake_fd` (unless it is -1)
     * can be read. */
    enum link_event (*receive)(struct link *link, nanos deadline, int wake_fd, struct text *line,
                               struct outcome *outcome);
    void (*destroy)(struct link *link);
};

struct link {
    const struct link_ops *ops;
    const char *name; /* of the other end, for messages */
};

nanos link_now(void);

/* A link that waits, over TCP or a WebSocket. It asks on the terminal about a certificate that it
 * does not know. remote/remote.h is the same connection for those that cannot wait. */
struct link *socket_link_create(const struct target *target, nanos timeout);

/* Its own copy, which gains the remembered token and the confirmed fingerprint when it opens. NULL
 * for any other kind of link. */
struct target *socket_link_target(struct link *link);

/* For a command that holds a transmitter: while it waits, the daemon gets heartbeats, and unkeys if
 * they stop. Takes over `inner`. */
struct link *heartbeat_link_create(struct link *inner);

/* A command that waits for something else must call this on such a link, this often. */
#define HEARTBEAT_INTERVAL_MS 500
bool heartbeat_link_beat(struct link *link, struct outcome *outcome);
