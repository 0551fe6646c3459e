#include "daemon/net/web/listeners.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/net/web/lobby.h"

#define LISTEN_BACKLOG 1024
#define ACCEPTS_A_TURN 8
#define REST_WITHOUT_FDS (250 * MILLISECONDS)

struct web_listener {
    struct web_listener *next;
    struct web *web;
    char address[ADDRESS_SIZE];
    int port;
    bool only_ipv6;
    int fd;
    uv_poll_t *watch;
    struct timer rest;
};

static void on_connection(uv_poll_t *watch, int status UNUSED, int events UNUSED)
{
    struct web_listener *listener = watch->data;

    for (int i = 0; i < ACCEPTS_A_TURN; i++) {
        struct sockaddr_storage peer = { 0 };
        socklen_t size = sizeof peer;
        int fd =
            accept4(listener->fd, (struct sockaddr *)&peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);

        if (fd < 0 && errno != EAGAIN && errno != ECONNABORTED) {
            uv_poll_stop(watch);
            timer_start(&listener->rest, REST_WITHOUT_FDS);
        }
        if (fd < 0)
            return;
        struct visitor *visitor = visitor_create(listener->web, fd, &peer);

        if (visitor)
            lobby_enter(visitor);
    }
}

static void start_accepting(void *context)
{
    struct web_listener *listener = context;

    uv_poll_start(listener->watch, UV_READABLE, on_connection);
}

/* "::" alone takes IPv4 too; beside other addresses it must leave those free. */
static bool is_only_ipv6(const struct config *config, const char *address)
{
    return strcmp(address, "::") == 0 && config->listen_count > 1;
}

static bool is_for(const struct web_listener *listener, const struct config *config,
                   const char *address)
{
    return listener->port == config->web_port && strcmp(listener->address, address) == 0 &&
           listener->only_ipv6 == is_only_ipv6(config, address);
}

/* With NULL, all of them. */
static void close_unwanted(struct web *web, const struct config *config)
{
    for (struct web_listener **link = &web->listeners; *link;) {
        struct web_listener *listener = *link;
        bool wanted = false;

        for (size_t i = 0; config && i < config->listen_count; i++)
            wanted |= is_for(listener, config, config->listen[i]);
        if (wanted) {
            link = &listener->next;
            continue;
        }
        *link = listener->next;
        timer_stop(&listener->rest);
        fd_watch_end(listener->watch);
        close(listener->fd);
        free(listener);
    }
}

/* Leaves errno set on failure. */
static bool bind_socket(struct web_listener *listener)
{
    struct sockaddr_storage where = { 0 };
    const int on = 1, only_ipv6 = listener->only_ipv6;

    if (strchr(listener->address, ':'))
        uv_ip6_addr(listener->address, listener->port, (struct sockaddr_in6 *)&where);
    else
        uv_ip4_addr(listener->address, listener->port, (struct sockaddr_in *)&where);
    listener->fd = socket(where.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener->fd < 0)
        return false;
    setsockopt(listener->fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (where.ss_family == AF_INET6)
        setsockopt(listener->fd, IPPROTO_IPV6, IPV6_V6ONLY, &only_ipv6, sizeof only_ipv6);
    return bind(listener->fd, (struct sockaddr *)&where, sizeof where) == 0 &&
           listen(listener->fd, LISTEN_BACKLOG) == 0;
}

/* Returns 0 or errno. */
static int listen_on(struct web *web, const struct config *config, const char *address)
{
    for (const struct web_listener *open = web->listeners; open; open = open->next) {
        if (is_for(open, config, address))
            return 0;
    }
    struct web_listener *listener = must_alloc(sizeof *listener);

    *listener = (struct web_listener){ .next = web->listeners,
                                       .web = web,
                                       .port = config->web_port,
                                       .only_ipv6 = is_only_ipv6(config, address) };
    string_copy(listener->address, sizeof listener->address, address);
    timer_init(&listener->rest, web->host->clock, start_accepting, listener);
    if (bind_socket(listener))
        listener->watch = fd_watch_start(web->host->loop, listener->fd, on_connection, listener);
    if (!listener->watch) {
        int error = errno;

        if (listener->fd >= 0)
            close(listener->fd);
        free(listener);
        return error;
    }
    if (!web->host->station)
        uv_poll_stop(listener->watch);
    web->listeners = listener;
    return 0;
}

static const char *advice_for(int error)
{
    switch (error) {
    case EADDRINUSE:
        return "stop the program that has it (another shackd?), or choose another port";
    case EACCES:
        return "choose a port above 1023";
    default:
        return "check that \"listen\" names an address of this computer";
    }
}

bool listeners_configure(struct web *web, const struct config *config, struct outcome *outcome)
{
    close_unwanted(web, config);
    for (size_t i = 0; i < config->listen_count && config->web_port != 0; i++) {
        const char *address = config->listen[i];
        int error = listen_on(web, config, address);
        bool ipv6_is_off = strcmp(address, "::1") == 0 && config->listen_count > 1 &&
                           (error == EADDRNOTAVAIL || error == EAFNOSUPPORT);

        if (error && !ipv6_is_off)
            return outcome_fail(
                outcome, REASON_INVALID, "cannot listen on %s port %d (web_port): %s; %s", address,
                config->web_port, uv_strerror(uv_translate_sys_error(error)), advice_for(error));
    }
    return true;
}

void listeners_open(struct web *web)
{
    for (struct web_listener *listener = web->listeners; listener; listener = listener->next)
        start_accepting(listener);
}

void listeners_close(struct web *web)
{
    close_unwanted(web, NULL);
}
