#include "daemon/net/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "daemon/io/log.h"
#include "daemon/net/connection.h"
#include "daemon/net/json_session.h"
#include "daemon/net/rigctld_session.h"
#include "protocol/json/rpc.h"

#define LISTEN_BACKLOG 1024

/* Descriptors that clients may not take, so that a radio's devices can always reopen. */
#define FDS_KEPT 32
#define FDS_KEPT_A_RADIO (LINES_MAX + 8)

struct listener {
    uv_tcp_t tcp;
    struct listener *next;
    struct server *server;
    char address[ADDRESS_SIZE];
    int port;
    unsigned flags;
    char radio[RADIO_NAME_SIZE]; /* empty for the JSON port */
    bool client_waits;
};

struct server {
    uv_loop_t *loop;
    struct observer observer;
    struct station *station;
    struct subscribers *subscribers;
    struct listener *listeners;
    struct connections connections;
    size_t max_clients;
    bool full;
};

static struct session *make_session(void *context, struct transport *transport, const char *peer)
{
    const struct listener *listener = context;
    struct server *server = listener->server;
    char name[CLIENT_NAME_SIZE];
    struct outcome ignored;

    string_format(name, sizeof name, "%s %s", listener->radio[0] ? "rigctld" : "json", peer);
    if (!listener->radio[0])
        return json_session_create(transport, server->station, server->subscribers, name);
    return rigctld_session_create(transport, server->station,
                                  station_find(server->station, listener->radio, &ignored), name);
}

static void turn_away(struct listener *listener)
{
    struct server *server = listener->server;
    struct text farewell = { 0 };
    struct outcome why;

    outcome_set(&why, REASON_LIMIT, "shackd already has %zu clients; raise max_clients for more",
                server->max_clients);
    if (!server->full)
        log_warning("%s", why.message);
    if (!listener->radio[0])
        rpc_error(&farewell, &(struct rpc_id){ "null" }, &why);
    connection_turn_away((uv_stream_t *)&listener->tcp, text_string(&farewell));
    text_free(&farewell);
}

static void on_connection(uv_stream_t *stream, int status)
{
    struct listener *listener = stream->data;
    struct server *server = listener->server;
    bool full = server->connections.count >= server->max_clients;
    struct outcome ignored;

    if (status < 0)
        return;
    /* libuv holds this client, and the kernel the next, until it is accepted. */
    listener->client_waits =
        !server->station ||
        (listener->radio[0] && !station_find(server->station, listener->radio, &ignored));
    if (listener->client_waits)
        return;
    if (full)
        turn_away(listener);
    else
        connection_accept(&server->connections, stream, make_session, listener);
    server->full = full;
}

static void let_waiting_clients_in(struct server *server)
{
    for (struct listener *listener = server->listeners; listener; listener = listener->next) {
        if (listener->client_waits)
            on_connection((uv_stream_t *)&listener->tcp, 0);
    }
}

/* Ports */

static void free_listener(uv_handle_t *handle)
{
    free(handle->data);
}

/* "::" alone takes IPv4 too; beside other addresses it must leave those free. */
static unsigned bind_flags(const struct config *config, const char *address)
{
    return strcmp(address, "::") == 0 && config->listen_count > 1 ? UV_TCP_IPV6ONLY : 0;
}

static bool is_wanted(const struct listener *listener, const struct config *config)
{
    const struct radio_config *radio = config_find_radio(config, listener->radio);
    int port = !listener->radio[0] ? config->json_port : radio ? radio->rigctld_port : 0;

    for (size_t i = 0; i < config->listen_count && port == listener->port; i++) {
        if (strcmp(config->listen[i], listener->address) == 0)
            return listener->flags == bind_flags(config, listener->address);
    }
    return false;
}

/* With NULL, all of them. */
static void close_unwanted(struct server *server, const struct config *config)
{
    for (struct listener **link = &server->listeners; *link;) {
        struct listener *listener = *link;

        if (config && is_wanted(listener, config)) {
            link = &listener->next;
        } else {
            *link = listener->next;
            uv_close((uv_handle_t *)&listener->tcp, free_listener);
        }
    }
}

static int listen_on(struct server *server, const char *address, int port, unsigned flags,
                     const char *radio)
{
    for (const struct listener *open = server->listeners; open; open = open->next) {
        if (open->port == port && strcmp(open->address, address) == 0)
            return 0;
    }
    struct listener *listener = must_alloc(sizeof *listener);
    struct sockaddr_storage where;

    *listener = (struct listener){
        .next = server->listeners, .server = server, .port = port, .flags = flags
    };
    string_copy(listener->address, sizeof listener->address, address);
    string_copy(listener->radio, sizeof listener->radio, radio);
    uv_tcp_init(server->loop, &listener->tcp);
    listener->tcp.data = listener;

    int error = strchr(address, ':') ? uv_ip6_addr(address, port, (struct sockaddr_in6 *)&where)
                                     : uv_ip4_addr(address, port, (struct sockaddr_in *)&where);
    if (!error)
        error = uv_tcp_bind(&listener->tcp, (struct sockaddr *)&where, flags);
    if (!error)
        error = uv_listen((uv_stream_t *)&listener->tcp, LISTEN_BACKLOG, on_connection);
    if (error)
        uv_close((uv_handle_t *)&listener->tcp, free_listener);
    else
        server->listeners = listener;
    return error;
}

static const char *advice_for(int error)
{
    switch (error) {
    case UV_EADDRINUSE:
        return "stop the program that has it (rigctld, or another shackd?), or choose another port";
    case UV_EACCES:
        return "choose a port above 1023";
    default:
        return "check that \"listen\" names an address of this computer";
    }
}

static bool open_port(struct server *server, const struct config *config, int port,
                      const char *radio, struct outcome *outcome)
{
    for (size_t i = 0; i < config->listen_count && port != 0; i++) {
        const char *address = config->listen[i];
        int error = listen_on(server, address, port, bind_flags(config, address), radio);
        bool ipv6_is_off = strcmp(address, "::1") == 0 && config->listen_count > 1 &&
                           (error == UV_EADDRNOTAVAIL || error == UV_EAFNOSUPPORT);

        if (error && !ipv6_is_off)
            return outcome_fail(outcome, REASON_INVALID,
                                "cannot listen on %s port %d (%s%s): %s; %s", address, port,
                                radio[0] ? "rigctld_port of " : "json_port", radio,
                                uv_strerror(error), advice_for(error));
    }
    return true;
}

static size_t clients_allowed(const struct config *config)
{
    size_t kept = FDS_KEPT + config->radio_count * FDS_KEPT_A_RADIO;
    size_t wanted = (size_t)config->max_clients;
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted + kept)
        return wanted;
    limit.rlim_cur = limit.rlim_max < wanted + kept ? limit.rlim_max : wanted + kept;
    if (setrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur == wanted + kept)
        return wanted;
    size_t allowed =
        (size_t)(limit.rlim_cur > 2 * kept ? limit.rlim_cur - kept : limit.rlim_cur / 2);
    log_warning("the limit on open files leaves room for only %zu clients", allowed);
    return allowed;
}

bool server_configure(struct server *server, const struct config *config, struct outcome *outcome)
{
    server->max_clients = clients_allowed(config);
    close_unwanted(server, config);

    bool listening = open_port(server, config, config->json_port, "", outcome);
    for (size_t i = 0; i < config->radio_count && listening; i++)
        listening = open_port(server, config, config->radios[i].rigctld_port,
                              config->radios[i].name, outcome);
    return listening;
}

struct server *server_create(uv_loop_t *loop, const struct config *config, struct outcome *outcome)
{
    struct server *server = must_alloc(sizeof *server);

    server->loop = loop;
    if (server_configure(server, config, outcome))
        return server;
    server_destroy(server);
    return NULL;
}

/* Its rigctld clients have read what the old radio could do, so they must connect again. */
static void on_retired(struct observer *observer, struct radio *radio,
                       struct radio *successor UNUSED)
{
    connections_close(&CONTAINER_OF(observer, struct server, observer)->connections, radio);
}

static void on_reloaded(struct observer *observer)
{
    let_waiting_clients_in(CONTAINER_OF(observer, struct server, observer));
}

void server_open(struct server *server, struct station *station)
{
    server->station = station;
    server->subscribers = subscribers_create(station);
    server->observer = (struct observer){ .retired = on_retired, .reloaded = on_reloaded };
    station_observe(station, &server->observer);
    let_waiting_clients_in(server);
}

void server_destroy(struct server *server)
{
    connections_close(&server->connections, NULL);
    close_unwanted(server, NULL);
    if (server->station) {
        station_unobserve(server->station, &server->observer);
        subscribers_destroy(server->subscribers);
    }
    free(server);
}
