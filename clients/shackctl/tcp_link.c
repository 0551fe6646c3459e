#include "clients/shackctl/link.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#define DEFAULT_HOST "localhost"
#define DEFAULT_PORT "4530"
#define LINE_BYTES_MAX ((size_t)4 * 1024 * 1024)

struct tcp_link {
    struct link link;
    char host[256];
    char port[8];
    char name[272];
    nanos timeout;
    int fd;
    struct text unread;
};

nanos link_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECONDS + now.tv_nsec;
}

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    long number = strtol(text, NULL, 10);

    return text[digits] == '\0' && digits <= 5 && number >= 1 && number <= UINT16_MAX;
}

static bool split_address(const char *address, struct tcp_link *tcp)
{
    bool bracketed = address[0] == '[';
    bool bare_ipv6 = strchr(address, ':') != strrchr(address, ':');
    const char *host = address + bracketed;
    size_t length = strcspn(host, bracketed ? "]" : bare_ipv6 ? "" : ":");

    if (length >= sizeof tcp->host || (bracketed && host[length] != ']') || strchr(address, '/'))
        return false;
    const char *rest = host + length + bracketed;

    if (*rest != '\0' && (*rest != ':' || !is_port(rest + 1)))
        return false;
    string_format(tcp->host, sizeof tcp->host, "%.*s", (int)length, host);
    if (length == 0)
        string_copy(tcp->host, sizeof tcp->host, DEFAULT_HOST);
    string_copy(tcp->port, sizeof tcp->port, *rest ? rest + 1 : DEFAULT_PORT);
    string_format(tcp->name, sizeof tcp->name, strchr(tcp->host, ':') ? "[%s]:%s" : "%s:%s",
                  tcp->host, tcp->port);
    /* A lone number is a port with its colon forgotten, not a host. */
    return !is_port(tcp->host);
}

/* Returns the socket, or minus errno. Linux applies the send time-out to connect() too. */
static int connect_to(const struct addrinfo *address, nanos timeout)
{
    struct timeval limit = { (time_t)(timeout / SECONDS),
                             (suseconds_t)(timeout % SECONDS / MICROSECONDS) };
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (fd < 0)
        return -errno;
    if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) == 0 &&
        connect(fd, address->ai_addr, address->ai_addrlen) == 0)
        return fd;
    int error = errno == EINPROGRESS ? ETIMEDOUT : errno;

    close(fd);
    return -error;
}

static bool open_connection(struct tcp_link *tcp, struct outcome *outcome)
{
    struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
    struct addrinfo *found;
    int error = getaddrinfo(tcp->host, tcp->port, &hints, &found);

    if (error != 0)
        return outcome_fail(outcome, REASON_OFFLINE, "cannot find %s: %s", tcp->host,
                            gai_strerror(error));
    for (const struct addrinfo *at = found; at && tcp->fd < 0; at = at->ai_next) {
        tcp->fd = connect_to(at, tcp->timeout);
        /* That this computer lacks IPv6 says nothing about the daemon. */
        if (error == 0 || (tcp->fd != -EADDRNOTAVAIL && tcp->fd != -EAFNOSUPPORT))
            error = -tcp->fd;
    }
    freeaddrinfo(found);
    return tcp->fd >= 0 ||
           outcome_fail(outcome, REASON_OFFLINE,
                        "cannot reach shackd at %s: %s; start it, or give its json_port with -H "
                        "HOST:PORT",
                        tcp->name, strerror(error));
}

static bool lost(const struct tcp_link *tcp, const char *cause, struct outcome *outcome)
{
    return outcome_fail(outcome, REASON_OFFLINE, "lost the connection to %s: %s", tcp->name, cause);
}

static bool send_line(struct link *link, const char *line, struct outcome *outcome)
{
    struct tcp_link *tcp = CONTAINER_OF(link, struct tcp_link, link);
    struct text unsent = { 0 };
    bool good = tcp->fd >= 0 || open_connection(tcp, outcome);

    text_printf(&unsent, "%s\n", line);
    while (good && unsent.length > 0) {
        ssize_t count = send(tcp->fd, unsent.data, unsent.length, MSG_NOSIGNAL);

        if (count >= 0)
            text_drop_front(&unsent, (size_t)count);
        else if (errno != EINTR)
            good = lost(tcp, strerror(errno), outcome);
    }
    text_free(&unsent);
    return good;
}

static bool read_more(struct tcp_link *tcp, struct outcome *outcome)
{
    char bytes[16384];
    ssize_t count = recv(tcp->fd, bytes, sizeof bytes, 0);

    if (count <= 0)
        return lost(tcp, count == 0 ? "the other end closed it" : strerror(errno), outcome);
    text_add_bytes(&tcp->unread, bytes, (size_t)count);
    return tcp->unread.length <= LINE_BYTES_MAX || lost(tcp, "it sent an endless line", outcome);
}

static bool take_line(struct text *unread, struct text *line)
{
    const char *end = memchr(text_string(unread), '\n', unread->length);

    if (!end)
        return false;
    text_clear(line);
    text_add_bytes(line, unread->data, (size_t)(end - unread->data));
    text_drop_front(unread, line->length + 1);
    return true;
}

static enum link_event receive_line(struct link *link, nanos deadline, int wake_fd,
                                    struct text *line, struct outcome *outcome)
{
    struct tcp_link *tcp = CONTAINER_OF(link, struct tcp_link, link);

    while (!take_line(&tcp->unread, line)) {
        struct pollfd fds[] = { { wake_fd, POLLIN, 0 }, { tcp->fd, POLLIN, 0 } };
        nanos left = deadline - link_now();

        if (left <= 0)
            return LINK_QUIET;
        if (poll(fds, COUNT_OF(fds), (int)(left / MILLISECONDS) + 1) <= 0)
            continue;
        if (fds[0].revents)
            return LINK_WOKEN;
        if (!read_more(tcp, outcome))
            return LINK_FAILED;
    }
    return LINK_LINE;
}

static void destroy(struct link *link)
{
    struct tcp_link *tcp = CONTAINER_OF(link, struct tcp_link, link);

    if (tcp->fd >= 0)
        close(tcp->fd);
    text_free(&tcp->unread);
    free(tcp);
}

struct link *tcp_link_create(const char *address, nanos timeout, struct outcome *outcome)
{
    static const struct link_ops ops = { send_line, receive_line, destroy };
    struct tcp_link *tcp = must_alloc(sizeof *tcp);

    tcp->link = (struct link){ &ops, tcp->name };
    tcp->timeout = timeout;
    tcp->fd = -1;
    if (split_address(address, tcp))
        return &tcp->link;
    free(tcp);
    outcome_set(outcome, REASON_INVALID,
                "\"%.80s\" is not an address: write HOST, HOST:PORT or [::1]:PORT", address);
    return NULL;
}
