#include "daemon/net/connection.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"

#define CLOSE_LIMIT (10 * SECONDS)
#define OWNER_SILENCE_MAX (4 * SECONDS)

struct connection {
    struct transport transport;
    uv_tcp_t tcp;
    struct connections *set;
    struct connection *next, **link;
    struct session *session;
    bool reading, input_ended, closing;
    struct timer reaper; /* sessions are never destroyed from inside their own calls */
    struct timer vigil;  /* runs while it owns a transmitter */
};

struct queued_write {
    uv_write_t request;
    char bytes[];
};

static struct connection *of(struct transport *transport)
{
    return CONTAINER_OF(transport, struct connection, transport);
}

static uv_stream_t *stream_of(struct connection *connection)
{
    return (uv_stream_t *)&connection->tcp;
}

static void free_data(uv_handle_t *handle)
{
    free(handle->data);
}

static void destroy(void *context)
{
    struct connection *connection = context;

    log_debug("%s: disconnected", connection->session->client.name);
    session_destroy(connection->session);
    connection->session = NULL;
    timer_stop(&connection->reaper);
    timer_stop(&connection->vigil);
    *connection->link = connection->next;
    if (connection->next)
        connection->next->link = connection->link;
    connection->set->count--;
    uv_close((uv_handle_t *)&connection->tcp, free_data);
}

static int fd_of(const struct connection *connection)
{
    uv_os_fd_t fd = -1;

    uv_fileno((const uv_handle_t *)&connection->tcp, &fd);
    return fd;
}

static void check_owner(void *context)
{
    struct connection *connection = context;
    nanos silence = client_socket_silence(fd_of(connection));

    if (silence < OWNER_SILENCE_MAX)
        timer_start(&connection->vigil, OWNER_SILENCE_MAX - silence);
    else
        destroy(connection);
}

static void watch_closely(struct transport *transport, bool closely)
{
    struct connection *connection = of(transport);

    client_socket_watch(fd_of(connection), closely);
    if (closely)
        timer_start(&connection->vigil, OWNER_SILENCE_MAX);
    else
        timer_stop(&connection->vigil);
}

/* Writing */

static size_t backlog(struct transport *transport)
{
    return uv_stream_get_write_queue_size(stream_of(of(transport)));
}

static void on_written(uv_write_t *request, int status)
{
    struct connection *connection = request->handle->data;

    free(request);
    if (!connection->session)
        return;
    if (status < 0)
        destroy(connection);
    else
        session_wake(connection->session);
}

static void send_bytes(struct transport *transport, const char *bytes, size_t count)
{
    struct connection *connection = of(transport);
    uv_buf_t buffer = { .base = (char *)bytes, .len = count };
    int result = uv_try_write(stream_of(connection), &buffer, 1);
    size_t sent = result > 0 ? (size_t)result : 0;

    if (sent == count)
        return;
    /* A failure comes back through on_written, which is a safe place to end the session. */
    struct queued_write *write = must_alloc(sizeof *write + count - sent);
    memcpy(write->bytes, bytes + sent, count - sent);
    buffer = (uv_buf_t){ .base = write->bytes, .len = count - sent };
    if (uv_write(&write->request, stream_of(connection), &buffer, 1, on_written) != 0) {
        free(write);
        timer_start(&connection->reaper, 0);
    }
}

/* Reading */

static void lend_buffer(uv_handle_t *handle UNUSED, size_t suggested UNUSED, uv_buf_t *buffer)
{
    static char shared[16 * 1024];

    *buffer = uv_buf_init(shared, sizeof shared);
}

static void on_read(uv_stream_t *stream, ssize_t count, const uv_buf_t *buffer)
{
    struct connection *connection = stream->data;

    if (count > 0) {
        session_feed(connection->session, buffer->base, (size_t)count);
    } else if (count == UV_EOF && !connection->closing) {
        connection->input_ended = true;
        session_end_input(connection->session);
    } else if (count < 0) {
        destroy(connection);
    }
}

static void want_input(struct transport *transport, bool wanted)
{
    struct connection *connection = of(transport);

    if (wanted == connection->reading)
        return;
    connection->reading = wanted;
    if (wanted)
        uv_read_start(stream_of(connection), lend_buffer, on_read);
    else
        uv_read_stop(stream_of(connection));
}

/* Closing */

static void on_shut_down(uv_shutdown_t *request, int status)
{
    struct connection *connection = request->handle->data;

    free(request);
    if (!connection->session)
        return;
    /* Closing with input unread would reset the connection, and could lose the last reply. */
    if (status < 0 || connection->input_ended)
        destroy(connection);
    else
        want_input(&connection->transport, true);
}

static void close_gently(struct transport *transport)
{
    struct connection *connection = of(transport);
    uv_shutdown_t *request = must_alloc(sizeof *request);
    bool started = uv_shutdown(request, stream_of(connection), on_shut_down) == 0;

    if (!started)
        free(request);
    connection->closing = true;
    timer_start(&connection->reaper, started && !connection->session->expelled ? CLOSE_LIMIT : 0);
}

static struct peer_address find_peer(const uv_tcp_t *tcp)
{
    struct sockaddr_storage peer = { 0 };
    int length = sizeof peer;

    uv_tcp_getpeername(tcp, (struct sockaddr *)&peer, &length);
    return peer_address_of(&peer);
}

static bool accept_into(uv_stream_t *listener, uv_tcp_t *tcp, void *owner)
{
    uv_tcp_init(listener->loop, tcp);
    tcp->data = owner;
    if (uv_accept(listener, (uv_stream_t *)tcp) == 0)
        return true;
    uv_close((uv_handle_t *)tcp, free_data);
    return false;
}

void connection_accept(struct connections *set, uv_stream_t *listener, session_maker *make,
                       void *context)
{
    struct connection *connection = must_alloc(sizeof *connection);

    if (!accept_into(listener, &connection->tcp, connection))
        return;
    connection->transport =
        (struct transport){ send_bytes, backlog, want_input, watch_closely, close_gently };
    client_socket_prepare(fd_of(connection));
    client_socket_watch(fd_of(connection), false);
    struct peer_address peer = find_peer(&connection->tcp);
    connection->session = make(context, &connection->transport, &peer);
    timer_init(&connection->reaper, station_clock(connection->session->station), destroy,
               connection);
    timer_init(&connection->vigil, connection->reaper.clock, check_owner, connection);
    connection->set = set;
    connection->next = set->first;
    connection->link = &set->first;
    if (connection->next)
        connection->next->link = &connection->next;
    set->first = connection;
    set->count++;
    log_debug("%s: connected", connection->session->client.name);
    want_input(&connection->transport, true);
}

void connection_turn_away(uv_stream_t *listener, const char *farewell)
{
    uv_tcp_t *tcp = must_alloc(sizeof *tcp);
    uv_buf_t buffer = { .base = (char *)farewell, .len = strlen(farewell) };

    if (!accept_into(listener, tcp, tcp))
        return;
    uv_try_write((uv_stream_t *)tcp, &buffer, 1);
    uv_close((uv_handle_t *)tcp, free_data);
}

size_t connections_with_rights(const struct connections *set)
{
    size_t count = 0;

    for (const struct connection *each = set->first; each; each = each->next)
        count += grant_anywhere(each->session->client.grant) != 0;
    return count;
}

void connections_close(struct connections *set, const struct radio *radio)
{
    for (struct connection *each = set->first, *next; each; each = next) {
        next = each->next;
        if (!radio || each->session->radio == radio)
            destroy(each);
    }
}
