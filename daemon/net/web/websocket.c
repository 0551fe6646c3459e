#include "daemon/net/web/websocket.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/json_session.h"

#define MESSAGES_A_TURN 128

/* Two probes go unanswered in this time, and the radio is still unkeyed within 3 s. */
#define OWNER_SILENCE_MAX (2800 * MILLISECONDS)

/* Long enough to write a last reply to a client that reads. */
#define EXPELLED_STAY (1 * SECONDS)

struct websocket {
    struct transport transport;
    struct visitor *visitor;
    struct session *session; /* NULL once it has ended */
    struct text unsent;      /* lines */
    bool reading, closing;
    struct timer vigil;
};

static struct websocket *of(struct transport *transport)
{
    return CONTAINER_OF(transport, struct websocket, transport);
}

static void send_lines(struct transport *transport, const char *bytes, size_t count)
{
    text_add_bytes(&of(transport)->unsent, bytes, count);
    lws_callback_on_writable(of(transport)->visitor->wsi);
}

static size_t backlog(struct transport *transport)
{
    return of(transport)->unsent.length;
}

static void want_input(struct transport *transport, bool wanted)
{
    struct websocket *self = of(transport);

    if (wanted == self->reading || self->closing)
        return;
    self->reading = wanted;
    lws_rx_flow_control(self->visitor->wsi, wanted);
    /* libwebsockets looks at the input that it has put aside only after an event. */
    if (wanted)
        lws_callback_on_writable(self->visitor->wsi);
}

static void check_owner(void *context)
{
    struct websocket *self = context;
    nanos left = OWNER_SILENCE_MAX - client_socket_silence(self->visitor->fd);

    if (left > 0)
        timer_start(&self->vigil, left);
    else
        visitor_drop(self->visitor);
}

static void watch_closely(struct transport *transport, bool closely)
{
    struct websocket *self = of(transport);

    if (!self->session)
        return;
    client_socket_watch(self->visitor->fd, closely);
    timer_start_at(&self->vigil,
                   closely ? clock_now(self->vigil.clock) + OWNER_SILENCE_MAX : NEVER);
}

static void close_gently(struct transport *transport)
{
    struct websocket *self = of(transport);

    want_input(transport, true); /* for the peer's goodbye */
    self->closing = true;
    timer_start(&self->visitor->deadline,
                self->session->expelled ? EXPELLED_STAY : VISITOR_PATIENCE);
    lws_callback_on_writable(self->visitor->wsi);
}

struct websocket *websocket_create(struct visitor *visitor)
{
    const struct front_host *host = visitor->web->host;
    struct websocket *self = must_alloc(sizeof *self);
    char name[CLIENT_NAME_SIZE];

    self->transport =
        (struct transport){ send_lines, backlog, want_input, watch_closely, close_gently };
    self->visitor = visitor;
    self->reading = true;
    timer_init(&self->vigil, host->clock, check_owner, self);
    timer_stop(&visitor->deadline);
    peer_address_name(&visitor->peer, "web", name);
    self->session = json_session_create(&self->transport, host->station, host->subscribers, name);
    access_admit(host->access, self->session,
                 &(struct caller){ .address = visitor->peer.address,
                                   .encrypted = lws_get_ssl(visitor->wsi) != NULL });
    log_debug("%s: connected", name);
    return self;
}

static bool say_goodbye(struct websocket *self, enum lws_close_status status, const char *reason)
{
    lws_close_reason(self->visitor->wsi, status, (unsigned char *)reason, strlen(reason));
    websocket_end(self);
    return false;
}

bool websocket_receive(struct websocket *self, const char *bytes, size_t count)
{
    struct lws *wsi = self->visitor->wsi;
    struct text piece = { 0 };

    if (!self->session)
        return false;
    if (lws_frame_is_binary(wsi))
        return say_goodbye(self, LWS_CLOSE_STATUS_UNACCEPTABLE_OPCODE, "send JSON as text");
    text_add_bytes(&piece, count > 0 ? bytes : "", count);
    /* To JSON the two are the same, and only the message's end may end the line. */
    for (size_t i = 0; i < count; i++) {
        if (piece.data[i] == '\n')
            piece.data[i] = '\r';
    }
    if (lws_is_final_fragment(wsi))
        text_add_char(&piece, '\n');
    session_feed(self->session, text_string(&piece), piece.length);
    text_free(&piece);
    return true;
}

static bool write_message(struct lws *wsi, const char *line, size_t length)
{
    unsigned char *buffer = must_alloc(LWS_PRE + length);

    memcpy(buffer + LWS_PRE, line, length);
    bool taken = lws_write(wsi, buffer + LWS_PRE, length, LWS_WRITE_TEXT) >= 0;

    free(buffer);
    return taken;
}

bool websocket_write(struct websocket *self)
{
    struct lws *wsi = self->visitor->wsi;
    size_t sent = 0;

    if (!self->session)
        return false;
    if (self->unsent.length == 0)
        return !self->closing || say_goodbye(self, LWS_CLOSE_STATUS_NORMAL, "");
    for (int i = 0; i < MESSAGES_A_TURN && sent < self->unsent.length; i++) {
        const char *line = self->unsent.data + sent;
        size_t length = strcspn(line, "\n");

        if (!write_message(wsi, line, length))
            return false;
        sent += length + (line[length] == '\n');
        if (lws_send_pipe_choked(wsi))
            break;
    }
    text_drop_front(&self->unsent, sent);
    if (self->unsent.length == 0)
        text_free(&self->unsent);
    if (self->unsent.length > 0 || self->closing)
        lws_callback_on_writable(wsi);
    session_wake(self->session);
    return true;
}

bool websocket_has_rights(const struct websocket *self)
{
    return self->session && grant_anywhere(self->session->client.grant);
}

void websocket_end(struct websocket *self)
{
    struct session *session = self->session;

    if (!session)
        return;
    log_debug("%s: disconnected", session->client.name);
    self->session = NULL;
    timer_stop(&self->vigil);
    session_destroy(session);
}

void websocket_destroy(struct websocket *self)
{
    websocket_end(self);
    text_free(&self->unsent);
    free(self);
}
