#include "daemon/net/web/engine.h"

#include <libwebsockets.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/web/pages.h"
#include "daemon/net/web/websocket.h"

/* Browsers send the cookies of every other program on the same host. */
#define HEADER_BYTES_MAX 16384

struct engine {
    struct lws_context *context; /* libwebsockets clears it once it is freed */
    struct lws_vhost *vhost;
    SSL_CTX *tls;
    uv_idle_t undertaker;
};

static void log_line(int level UNUSED, const char *line)
{
    log_debug("libwebsockets: %.*s", (int)strcspn(line, "\n"), line);
}

/* Anything but 0 closes the connection. */
static int serve_visitor(struct visitor *visitor, enum lws_callback_reasons reason, void *in,
                         size_t length)
{
    switch (reason) {
    case LWS_CALLBACK_HTTP:
        return pages_serve(visitor, in) ? 0 : -1;
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return pages_continue(visitor) ? 0 : -1;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return pages_allow_upgrade(visitor, in) ? 0 : -1;
    case LWS_CALLBACK_ESTABLISHED:
        visitor->websocket = websocket_create(visitor);
        return 0;
    case LWS_CALLBACK_RECEIVE:
        return visitor->websocket && websocket_receive(visitor->websocket, in, length) ? 0 : -1;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return visitor->websocket && websocket_write(visitor->websocket) ? 0 : -1;
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
    case LWS_CALLBACK_CLOSED:
        if (visitor->websocket)
            websocket_end(visitor->websocket);
        return 0;
    case LWS_CALLBACK_WSI_DESTROY:
        visitor_destroy(visitor);
        return 0;
    default:
        return 0;
    }
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in,
                    size_t length)
{
    switch (reason) {
    case LWS_CALLBACK_OPENSSL_LOAD_EXTRA_SERVER_VERIFY_CERTS:
        ((struct engine *)lws_context_user(lws_get_context(wsi)))->tls = user;
        return 0;
    case LWS_CALLBACK_HTTP:
    case LWS_CALLBACK_HTTP_WRITEABLE:
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
    case LWS_CALLBACK_ESTABLISHED:
    case LWS_CALLBACK_RECEIVE:
    case LWS_CALLBACK_SERVER_WRITEABLE:
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
    case LWS_CALLBACK_CLOSED:
    case LWS_CALLBACK_WSI_DESTROY:
        /* For other reasons `wsi` may be a stand-in that is only partly there. */
        return lws_get_opaque_user_data(wsi)
                   ? serve_visitor(lws_get_opaque_user_data(wsi), reason, in, length)
                   : -1;
    default:
        return 0;
    }
}

static void describe(struct lws_context_creation_info *info)
{
    static const struct lws_protocols protocols[] = {
        { .name = "shackd", .callback = on_event, .rx_buffer_size = 4096, .tx_packet_size = 65536 },
        { 0 },
    };
    /* TCP's keep-alive finds dead peers, and wakes nobody to do it. */
    static const lws_retry_bo_t no_pings;

    info->options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                    LWS_SERVER_OPTION_VALIDATE_UTF8 | LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT |
                    LWS_SERVER_OPTION_CREATE_VHOST_SSL_CTX | LWS_SERVER_OPTION_DISABLE_OS_CA_CERTS;
    info->port = CONTEXT_PORT_NO_LISTEN_SERVER;
    info->protocols = protocols;
    info->alpn = "http/1.1";
    /* These are int in libwebsockets 4.1, and unsigned in 4.3. */
    info->uid = (__typeof__(info->uid))-1;
    info->gid = (__typeof__(info->gid))-1;
    info->fd_limit_per_thread = 2 * WEB_CLIENTS_MAX; /* those that are closing count too */
    info->max_http_header_data = HEADER_BYTES_MAX;
    info->retry_and_idle_policy = &no_pings;
    info->keepalive_timeout = VISITOR_PATIENCE / SECONDS;
}

struct engine *engine_create(uv_loop_t *loop, struct outcome *outcome)
{
    struct engine *engine = must_alloc(sizeof *engine);
    void *loops[] = { loop };
    struct lws_context_creation_info info = { .foreign_loops = loops,
                                              .pcontext = &engine->context,
                                              .user = engine };

    describe(&info);
    lws_set_log_level(LLL_ERR | LLL_WARN, log_line);
    uv_idle_init(loop, &engine->undertaker);
    engine->undertaker.data = engine;
    engine->context = lws_create_context(&info);
    engine->vhost = engine->context ? lws_create_vhost(engine->context, &info) : NULL;
    if (!engine->vhost || !engine->tls) {
        engine_destroy(engine);
        outcome_set(outcome, REASON_UNSUPPORTED,
                    "cannot start libwebsockets for web_port: install its libuv plug-in "
                    "(libwebsockets-evlib-uv), or set web_port = off");
        return NULL;
    }
    SSL_CTX_set_min_proto_version(engine->tls, TLS1_2_VERSION);
    SSL_CTX_set_options(engine->tls, SSL_OP_NO_RENEGOTIATION);
    return engine;
}

bool engine_use_identity(struct engine *engine, const struct web_identity *identity,
                         struct outcome *outcome)
{
    if (SSL_CTX_use_cert_and_key(engine->tls, identity->certificate, identity->key, identity->chain,
                                 1) == 1 &&
        SSL_CTX_set1_sigalgs_list(engine->tls, web_identity_signatures(identity)) == 1)
        return true;
    const char *cause = ERR_reason_error_string(ERR_peek_last_error());

    ERR_clear_error();
    return outcome_fail(outcome, REASON_INVALID, "OpenSSL refuses the certificate: %s",
                        cause ? cause : "it gives no reason");
}

void engine_adopt(struct engine *engine, struct visitor *visitor)
{
    const lws_adopt_desc_t socket = {
        .vh = engine->vhost,
        .type = LWS_ADOPT_SOCKET | LWS_ADOPT_HTTP | (visitor->encrypted ? LWS_ADOPT_ALLOW_SSL : 0),
        .fd.sockfd = visitor->fd,
    };

    /* It closes the socket if it fails. */
    visitor->wsi = lws_adopt_descriptor_vhost_via_info(&socket);
    visitor->phase = VISITOR_SERVED;
    if (!visitor->wsi) {
        visitor_destroy(visitor);
        return;
    }
    lws_set_opaque_user_data(visitor->wsi, visitor);
    client_socket_watch(visitor->fd, false);
}

static void note_closing(uv_handle_t *handle, void *any)
{
    *(bool *)any |= uv_is_closing(handle) != 0;
}

static void free_engine(uv_handle_t *handle)
{
    free(handle->data);
}

/* On another's loop, libwebsockets frees itself only if told again once its handles are closed. */
static void finish_destroying(uv_idle_t *idle)
{
    struct engine *engine = idle->data;
    bool any_closing = false;

    uv_walk(idle->loop, note_closing, &any_closing);
    if (any_closing)
        return;
    if (engine->context)
        lws_context_destroy(engine->context);
    uv_close((uv_handle_t *)idle, free_engine);
}

void engine_destroy(struct engine *engine)
{
    if (engine->context)
        lws_context_destroy(engine->context);
    uv_idle_start(&engine->undertaker, finish_destroying);
}
