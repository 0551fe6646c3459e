#include "daemon/net/web/listeners.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/net/binding.h"
#include "daemon/net/web/lobby.h"

#define ACCEPTS_A_TURN 8
#define REST_WITHOUT_FDS (250 * MILLISECONDS)

struct web_listener {
    struct web_listener *next;
    struct web *web;
    struct binding binding;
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

/* With NULL, all of them. */
static void close_unwanted(struct web *web, const struct config *config)
{
    for (struct web_listener **link = &web->listeners; *link;) {
        struct web_listener *listener = *link;

        if (config && binding_is_wanted(&listener->binding, config, config->web_port)) {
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
    struct sockaddr_storage where;
    const int on = 1, only_ipv6 = listener->binding.only_ipv6;

    binding_resolve(&listener->binding, &where);
    listener->fd = socket(where.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener->fd < 0)
        return false;
    setsockopt(listener->fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (where.ss_family == AF_INET6)
        setsockopt(listener->fd, IPPROTO_IPV6, IPV6_V6ONLY, &only_ipv6, sizeof only_ipv6);
    return bind(listener->fd, (struct sockaddr *)&where, sizeof where) == 0 &&
           listen(listener->fd, LISTEN_BACKLOG) == 0;
}

static int listen_on(void *context, const struct binding *binding)
{
    struct web *web = context;

    for (const struct web_listener *open = web->listeners; open; open = open->next) {
        if (binding_equal(&open->binding, binding))
            return 0;
    }
    struct web_listener *listener = must_alloc(sizeof *listener);

    *listener = (struct web_listener){ .next = web->listeners, .web = web, .binding = *binding };
    timer_init(&listener->rest, web->host->clock, start_accepting, listener);
    if (bind_socket(listener))
        listener->watch = fd_watch_start(web->host->loop, listener->fd, on_connection, listener);
    if (!listener->watch) {
        int error = uv_translate_sys_error(errno);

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

bool listeners_configure(struct web *web, const struct config *config, struct outcome *outcome)
{
    const struct port_request request = { config->web_port, "web_port", "another shackd", listen_on,
                                          web };

    close_unwanted(web, config);
    return bindings_open(config, &request, outcome);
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
