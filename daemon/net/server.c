/* The plain TCP ports, and the clients that came through them. */
#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/net/binding.h"
#include "daemon/net/connection.h"
#include "daemon/net/fd_budget.h"
#include "daemon/net/flrig/flrig_session.h"
#include "daemon/net/front_end.h"
#include "daemon/net/json_session.h"
#include "daemon/net/rigctld_session.h"
#include "protocol/json/rpc.h"

/* The protocols that have a port for each radio. */
enum { PROTOCOL_RIGCTLD, PROTOCOL_FLRIG };

static const struct radio_protocol {
    const char *name;
    size_t port; /* its place in struct radio_config */
} protocols[] = {
    [PROTOCOL_RIGCTLD] = { "rigctld", offsetof(struct radio_config, rigctld_port) },
    [PROTOCOL_FLRIG] = { "flrig", offsetof(struct radio_config, flrig_port) },
};

/* What a port is for. All zeroes is the JSON port. */
struct purpose {
    const struct radio_protocol *protocol;
    char radio[RADIO_NAME_SIZE];
};

struct listener {
    uv_tcp_t tcp;
    struct listener *next;
    struct server *server;
    struct binding binding;
    struct purpose purpose;
    bool client_waits;
};

struct server {
    const struct front_host *host;
    struct observer observer;
    struct listener *listeners;
    struct connections connections;
    struct leases *flrig_leases;
    size_t max_clients, strangers_room;
    bool full;
};

static const char *protocol_name(const struct purpose *purpose)
{
    return purpose->protocol ? purpose->protocol->name : "json";
}

/* NULL too while a reload has yet to start it. */
static struct radio *radio_of(const struct listener *listener)
{
    struct outcome ignored;

    return station_find(listener->server->host->station, listener->purpose.radio, &ignored);
}

static struct session *make_session(void *context, struct transport *transport,
                                    const struct peer_address *peer)
{
    const struct listener *listener = context;
    const struct front_host *host = listener->server->host;
    const struct radio_protocol *protocol = listener->purpose.protocol;
    struct session *session = NULL;
    char name[CLIENT_NAME_SIZE];

    peer_address_name(peer, protocol_name(&listener->purpose), name);
    if (protocol == &protocols[PROTOCOL_RIGCTLD])
        session = rigctld_session_create(transport, host->station, radio_of(listener), name);
    else if (protocol == &protocols[PROTOCOL_FLRIG])
        session = flrig_session_create(transport, host->station, radio_of(listener), name,
                                       listener->server->flrig_leases, peer->address);
    else
        session = json_session_create(transport, host->station, host->subscribers, name);

    access_admit(host->access, session, &(struct caller){ .address = peer->address });
    return session;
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
    if (!listener->purpose.protocol)
        rpc_error(&farewell, &(struct rpc_id){ "null" }, &why);
    connection_turn_away((uv_stream_t *)&listener->tcp, text_string(&farewell));
    text_free(&farewell);
}

static bool is_full(const struct server *server)
{
    size_t count = server->connections.count;

    return count >= server->max_clients + server->strangers_room ||
           (count >= server->max_clients &&
            connections_with_rights(&server->connections) >= server->max_clients);
}

static void on_connection(uv_stream_t *stream, int status)
{
    struct listener *listener = stream->data;
    struct server *server = listener->server;
    bool full = is_full(server);

    if (status < 0)
        return;
    /* libuv holds this client, and the kernel the next, until it is accepted. */
    listener->client_waits =
        !server->host->station || (listener->purpose.protocol && !radio_of(listener));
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

/* 0 if there is none. */
static int port_for(const struct purpose *purpose, const struct config *config)
{
    const struct radio_config *radio = config_find_radio(config, purpose->radio);

    if (!purpose->protocol)
        return config->json_port;
    return radio ? *(const int *)(const void *)((const char *)radio + purpose->protocol->port) : 0;
}

/* With NULL, all of them. */
static void close_unwanted(struct server *server, const struct config *config)
{
    for (struct listener **link = &server->listeners; *link;) {
        struct listener *listener = *link;

        if (config &&
            binding_is_wanted(&listener->binding, config, port_for(&listener->purpose, config))) {
            link = &listener->next;
        } else {
            *link = listener->next;
            uv_close((uv_handle_t *)&listener->tcp, free_listener);
        }
    }
}

struct opening {
    struct server *server;
    const struct purpose *purpose;
};

static int listen_on(void *context, const struct binding *binding)
{
    const struct opening *opening = context;
    struct server *server = opening->server;

    for (const struct listener *open = server->listeners; open; open = open->next) {
        if (binding_equal(&open->binding, binding))
            return 0;
    }
    struct listener *listener = must_alloc(sizeof *listener);
    struct sockaddr_storage where;

    *listener = (struct listener){ .next = server->listeners,
                                   .server = server,
                                   .binding = *binding,
                                   .purpose = *opening->purpose };
    uv_tcp_init(server->host->loop, &listener->tcp);
    listener->tcp.data = listener;

    int error = binding_resolve(binding, &where);
    if (!error)
        error = uv_tcp_bind(&listener->tcp, (struct sockaddr *)&where,
                            binding->only_ipv6 ? UV_TCP_IPV6ONLY : 0);
    if (!error)
        error = uv_listen((uv_stream_t *)&listener->tcp, LISTEN_BACKLOG, on_connection);
    if (error)
        uv_close((uv_handle_t *)&listener->tcp, free_listener);
    else
        server->listeners = listener;
    return error;
}

static bool open_port(struct server *server, const struct config *config,
                      const struct purpose *purpose, struct outcome *outcome)
{
    char key[RADIO_NAME_SIZE + 32];
    struct opening opening = { server, purpose };
    const struct port_request request = { port_for(purpose, config), key,
                                          "rigctld, or another shackd", listen_on, &opening };

    string_format(key, sizeof key, "%s_port%s%s", protocol_name(purpose),
                  purpose->protocol ? " of " : "", purpose->radio);
    return bindings_open(config, &request, outcome);
}

static bool configure(void *self, struct config *config, struct outcome *outcome)
{
    struct server *server = self;
    struct purpose purpose = { 0 };

    server->strangers_room = fd_budget_strangers(config);
    server->max_clients = fd_budget_clients(config);
    close_unwanted(server, config);

    bool listening = open_port(server, config, &purpose, outcome);
    for (size_t i = 0; i < config->radio_count * COUNT_OF(protocols) && listening; i++) {
        purpose.protocol = &protocols[i % COUNT_OF(protocols)];
        string_copy(purpose.radio, sizeof purpose.radio,
                    config->radios[i / COUNT_OF(protocols)].name);
        listening = open_port(server, config, &purpose, outcome);
    }
    return listening;
}

static void *create(const struct front_host *host)
{
    struct server *server = must_alloc(sizeof *server);

    server->host = host;
    return server;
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

static void open_server(void *self)
{
    struct server *server = self;

    server->flrig_leases = leases_create(server->host->station);
    server->observer = (struct observer){ .retired = on_retired, .reloaded = on_reloaded };
    station_observe(server->host->station, &server->observer);
    let_waiting_clients_in(server);
}

static void destroy(void *self)
{
    struct server *server = self;

    connections_close(&server->connections, NULL);
    close_unwanted(server, NULL);
    if (server->host->station) {
        station_unobserve(server->host->station, &server->observer);
        leases_destroy(server->flrig_leases);
    }
    free(server);
}

const struct front_end server_front_end = { create, configure, open_server, destroy };
