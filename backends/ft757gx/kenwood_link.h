/* One Kenwood command at a time: sends it, and picks its reply out of whatever comes back. */
#pragma once

#include "backends/ft757gx/options.h"

#define KENWOOD_REPLY_MAX 38

struct kenwood_link {
    struct port *port;
    struct serial_format serial;
    nanos reply_timeout;

    const char *pattern; /* of the reply awaited, or NULL */
    nanos end_by;
    size_t heard; /* how many bytes have come since the command */
    char reply[KENWOOD_REPLY_MAX];
};

/* Sends a command that has no reply. The deadline comes `pause` after its last byte. */
void kenwood_link_tell(struct kenwood_link *link, const char *command, nanos pause);

/* Sends a command whose reply fits `pattern`, in which # is a digit, b is 0 or 1, and ? is any
 * byte. The deadline comes if no such reply does. */
void kenwood_link_ask(struct kenwood_link *link, const char *command, const char *pattern);

/* True once the reply is in link->reply. All other bytes are dropped. */
bool kenwood_link_take(struct kenwood_link *link, const uint8_t *bytes, size_t count);

/* The frequency in a reply to IF, FA or FB. */
freq_t kenwood_reply_freq(const char *reply);
