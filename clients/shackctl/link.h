/* A connection to the daemon that carries lines of text. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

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

/* Takes "HOST", "HOST:PORT", ":PORT", "[::1]:PORT" or "::1". NULL if `address` is none of those. */
struct link *tcp_link_create(const char *address, nanos timeout, struct outcome *outcome);
