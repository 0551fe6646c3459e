#include "clients/shackctl/tunnel/ports.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define SOCKET_FLAGS (SOCK_NONBLOCK | SOCK_CLOEXEC)

static void add(struct ports *ports, struct port port)
{
    ports->all = must_realloc(ports->all, (ports->count + 1) * sizeof *ports->all);
    ports->all[ports->count++] = port;
}

static void drop(struct ports *ports, size_t index)
{
    struct port *port = &ports->all[index];

    if (port->program)
        program_destroy(port->program);
    close(port->fd);
    memmove(port, port + 1, (--ports->count - index) * sizeof *port);
}

/* 0, or an errno. */
static int listen_at(struct ports *ports, struct far_radio *radio, const struct sockaddr *address,
                     socklen_t size)
{
    int fd = socket(address->sa_family, SOCK_STREAM | SOCKET_FLAGS, 0);

    if (fd < 0)
        return errno;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int));
    if (bind(fd, address, size) < 0 || listen(fd, SOMAXCONN) < 0) {
        int error = errno;

        close(fd);
        return error;
    }
    add(ports, (struct port){ .fd = fd, .radio = radio });
    return 0;
}

bool ports_listen(struct ports *ports, struct far_radio *radio, int number, struct outcome *outcome)
{
    const struct sockaddr_in four = { .sin_family = AF_INET,
                                      .sin_port = htons((uint16_t)number),
                                      .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
    const struct sockaddr_in6 six = { .sin6_family = AF_INET6,
                                      .sin6_port = four.sin_port,
                                      .sin6_addr = IN6ADDR_LOOPBACK_INIT };
    int error = listen_at(ports, radio, (const struct sockaddr *)&four, sizeof four);

    /* Another server on ::1 would get the programs that ask for "localhost". */
    if (!error && listen_at(ports, radio, (const struct sockaddr *)&six, sizeof six) == EADDRINUSE)
        error = EADDRINUSE;
    return !error || outcome_fail(outcome, REASON_BUSY, "cannot listen on port %d: %s", number,
                                  strerror(error));
}

void ports_close(struct ports *ports)
{
    while (ports->count > 0)
        drop(ports, ports->count - 1);
    free(ports->all);
}

void ports_watch(const struct ports *ports, struct pollfd *fds)
{
    for (size_t i = 0; i < ports->count; i++) {
        struct program *program = ports->all[i].program;

        fds[i] = (struct pollfd){ .fd = ports->all[i].fd };
        if (!program || program_wants_input(program))
            fds[i].events |= POLLIN;
        if (program && program_output(program)->length > 0)
            fds[i].events |= POLLOUT;
    }
}

static void welcome(struct ports *ports, struct port listener)
{
    int fd = accept4(listener.fd, NULL, NULL, SOCKET_FLAGS);

    if (fd < 0)
        return;
    struct program *program = program_create(listener.radio);

    if (!program) {
        close(fd);
        return;
    }
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
    add(ports, (struct port){ fd, listener.radio, program });
}

/* False if the connection has broken. What came before the break is read first: it may be `q`. */
static bool receive(const struct port *port, short events)
{
    char bytes[4096];

    if (!program_wants_input(port->program))
        return !(events & (POLLERR | POLLHUP));
    ssize_t count = recv(port->fd, bytes, sizeof bytes, 0);

    if (count > 0)
        program_feed(port->program, bytes, (size_t)count);
    else if (count == 0)
        program_end_input(port->program);
    return count >= 0 || errno == EAGAIN || errno == EINTR;
}

void ports_take(struct ports *ports, const struct pollfd *fds)
{
    for (size_t i = ports->count; i-- > 0;) {
        if (!fds[i].revents)
            continue;
        if (!ports->all[i].program)
            welcome(ports, ports->all[i]);
        else if (!receive(&ports->all[i], fds[i].revents))
            drop(ports, i);
    }
}

bool ports_flush(struct ports *ports)
{
    bool sent = false;

    for (size_t i = ports->count; i-- > 0;) {
        const struct port *port = &ports->all[i];

        if (!port->program)
            continue;
        struct text *output = program_output(port->program);
        ssize_t count =
            output->length ? send(port->fd, output->data, output->length, MSG_NOSIGNAL) : 0;

        if (count > 0) {
            text_drop_front(output, (size_t)count);
            sent = true;
        }
        if ((count < 0 && errno != EAGAIN && errno != EINTR) || program_is_done(port->program))
            drop(ports, i);
    }
    return sent;
}
