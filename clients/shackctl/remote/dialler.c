#include "clients/shackctl/remote/dialler.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "clients/shackctl/link.h"

/* For an address that stays silent while the host has another: broken IPv6, mostly. */
#define ADDRESS_PATIENCE (2 * SECONDS)

/* getaddrinfo blocks, so it runs in a thread. Whichever side lets go last frees this. */
struct lookup {
    atomic_int holders;
    atomic_bool done;
    int done_fd;
    char host[sizeof((struct target *)NULL)->host], port[sizeof((struct target *)NULL)->port];
    int error;
    struct addrinfo *found;
};

struct dialler {
    const struct target *target;
    struct lookup *lookup;
    bool looked_up;
    const struct addrinfo *next;
    int fd, error;
    nanos deadline;
};

static void release(struct lookup *lookup)
{
    if (atomic_fetch_sub(&lookup->holders, 1) > 1)
        return;
    if (lookup->found)
        freeaddrinfo(lookup->found);
    if (lookup->done_fd >= 0)
        close(lookup->done_fd);
    free(lookup);
}

static void *look_up(void *context)
{
    struct lookup *lookup = context;
    struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };

    lookup->error = getaddrinfo(lookup->host, lookup->port, &hints, &lookup->found);
    lookup->done = true;
    eventfd_write(lookup->done_fd, 1);
    release(lookup);
    return NULL;
}

/* The thread blocks every signal, so that those which a command catches cannot go to it. */
static bool start_thread(struct lookup *lookup)
{
    sigset_t all, before;
    pthread_t thread;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&thread, NULL, look_up, lookup) == 0;

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (started)
        pthread_detach(thread);
    return started;
}

struct dialler *dialler_create(const struct target *target)
{
    struct dialler *dialler = must_alloc(sizeof *dialler);
    struct lookup *lookup = must_alloc(sizeof *lookup);

    *dialler = (struct dialler){ .target = target, .lookup = lookup, .fd = -1, .deadline = NEVER };
    lookup->holders = 2;
    lookup->done_fd = eventfd(0, EFD_CLOEXEC);
    string_copy(lookup->host, sizeof lookup->host, target->host);
    string_copy(lookup->port, sizeof lookup->port, target->port);
    if (lookup->done_fd < 0 || !start_thread(lookup)) {
        lookup->holders = 1;
        lookup->error = EAI_MEMORY;
        lookup->done = true;
        dialler->deadline = 0;
    }
    return dialler;
}

void dialler_destroy(struct dialler *dialler)
{
    if (dialler->fd >= 0)
        close(dialler->fd);
    release(dialler->lookup);
    free(dialler);
}

struct pollfd dialler_pollfd(const struct dialler *dialler)
{
    return dialler->looked_up ? (struct pollfd){ dialler->fd, POLLOUT, 0 }
                              : (struct pollfd){ dialler->lookup->done_fd, POLLIN, 0 };
}

nanos dialler_deadline(const struct dialler *dialler)
{
    return dialler->deadline;
}

static void give_up_address(struct dialler *dialler, int error)
{
    /* That this computer lacks IPv6 says nothing about the daemon. */
    if (dialler->error == 0 || (error != EADDRNOTAVAIL && error != EAFNOSUPPORT))
        dialler->error = error;
    if (dialler->fd >= 0)
        close(dialler->fd);
    dialler->fd = -1;
}

static void try_next_address(struct dialler *dialler)
{
    const struct addrinfo *address = dialler->next;
    const int on = 1;

    dialler->next = address->ai_next;
    dialler->deadline = dialler->next ? link_now() + ADDRESS_PATIENCE : NEVER;
    dialler->fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (dialler->fd < 0 ||
        (connect(dialler->fd, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS))
        give_up_address(dialler, errno);
    else
        setsockopt(dialler->fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

static bool has_connected(struct dialler *dialler)
{
    struct pollfd ready = dialler_pollfd(dialler);
    int error = link_now() >= dialler->deadline ? ETIMEDOUT : 0;
    socklen_t size = sizeof error;
    bool settled = poll(&ready, 1, 0) > 0;

    if (settled)
        getsockopt(dialler->fd, SOL_SOCKET, SO_ERROR, &error, &size);
    if (error != 0)
        give_up_address(dialler, error);
    return settled && error == 0;
}

enum dial_result dialler_step(struct dialler *dialler, int *fd, struct outcome *outcome)
{
    const struct target *target = dialler->target;

    if (!dialler->lookup->done)
        return DIAL_PENDING;
    if (dialler->lookup->error != 0) {
        outcome_set(outcome, REASON_OFFLINE, "cannot find %s: %s", target->host,
                    gai_strerror(dialler->lookup->error));
        return DIAL_FAILED;
    }
    if (!dialler->looked_up)
        dialler->next = dialler->lookup->found;
    dialler->looked_up = true;
    if (dialler->fd >= 0 && has_connected(dialler)) {
        *fd = dialler->fd;
        dialler->fd = -1;
        return DIAL_CONNECTED;
    }
    while (dialler->fd < 0 && dialler->next)
        try_next_address(dialler);
    if (dialler->fd >= 0)
        return DIAL_PENDING;
    outcome_set(outcome, REASON_OFFLINE,
                "cannot reach shackd at %s: %s; start it, or give its %s with -H %sHOST:PORT",
                target->name, strerror(dialler->error),
                target->scheme == SCHEME_TCP ? "json_port" : "web_port",
                target->scheme == SCHEME_TCP ? "" : "wss://");
    return DIAL_FAILED;
}

bool socket_peer_is_loopback(int fd)
{
    struct sockaddr_storage peer = { 0 };
    const struct in6_addr *six = &((const struct sockaddr_in6 *)&peer)->sin6_addr;
    socklen_t size = sizeof peer;

    getpeername(fd, (struct sockaddr *)&peer, &size);
    if (peer.ss_family == AF_INET)
        return ntohl(((const struct sockaddr_in *)&peer)->sin_addr.s_addr) >> IN_CLASSA_NSHIFT ==
               IN_LOOPBACKNET;
    return peer.ss_family == AF_INET6 &&
           (IN6_IS_ADDR_LOOPBACK(six) ||
            (IN6_IS_ADDR_V4MAPPED(six) && six->s6_addr[12] == IN_LOOPBACKNET));
}
