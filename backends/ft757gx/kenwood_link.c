#include "backends/ft757gx/kenwood_link.h"

#include <assert.h>
#include <string.h>

#define FREQ_COLUMN 2
#define FREQ_DIGITS 11

void kenwood_link_tell(struct kenwood_link *link, const char *command, nanos pause)
{
    size_t length = strlen(command);

    link->pattern = NULL;
    link->heard = 0;
    port_write(link->port, command, length);
    port_wait(link->port, serial_time(link->serial, length) + pause);
}

/* 1.6 leaves gaps between its bytes. */
static nanos reply_time(const struct kenwood_link *link, const char *pattern)
{
    return serial_time(link->serial, strlen(pattern)) * 9 / 8;
}

void kenwood_link_ask(struct kenwood_link *link, const char *command, const char *pattern)
{
    assert(strlen(pattern) <= KENWOOD_REPLY_MAX);
    /* With the reply wire broken, the radio is still deaf for as long as it answers. */
    nanos deaf_for = reply_time(link, pattern);

    kenwood_link_tell(link, command,
                      deaf_for > link->reply_timeout ? deaf_for : link->reply_timeout);
    link->end_by = port_now(link->port) + serial_time(link->serial, strlen(command)) +
                   link->reply_timeout + deaf_for;
    link->pattern = pattern;
    memset(link->reply, 0, sizeof link->reply);
}

static bool fits(char wanted, char byte)
{
    switch (wanted) {
    case '#':
        return byte >= '0' && byte <= '9';
    case 'b':
        return byte == '0' || byte == '1';
    default:
        return wanted == '?' || wanted == byte;
    }
}

static bool reply_is_complete(const struct kenwood_link *link)
{
    for (size_t i = 0; link->pattern[i]; i++) {
        if (!fits(link->pattern[i], link->reply[i]))
            return false;
    }
    return true;
}

bool kenwood_link_take(struct kenwood_link *link, const uint8_t *bytes, size_t count)
{
    if (!link->pattern)
        return false;
    size_t length = strlen(link->pattern);

    /* A reply that has begun gets the time to end. It gets it once, as noise may never end. */
    if (link->heard == 0)
        port_set_deadline(link->port, link->end_by);
    link->heard += count;
    for (size_t i = 0; i < count; i++) {
        memmove(link->reply, link->reply + 1, length - 1);
        link->reply[length - 1] = (char)bytes[i];
        if (reply_is_complete(link)) {
            link->pattern = NULL;
            return true;
        }
    }
    return false;
}

freq_t kenwood_reply_freq(const char *reply)
{
    freq_t hz = 0;

    for (size_t i = FREQ_COLUMN; i < FREQ_COLUMN + FREQ_DIGITS; i++)
        hz = hz * 10 + (reply[i] - '0');
    return hz * HZ;
}
