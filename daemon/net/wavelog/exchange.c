#include "daemon/net/wavelog/exchange.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/wavelog/trust.h"

#define LOOK_INTERVAL_US 50000 /* how soon it sees that it is late or abandoned */

struct exchange {
    struct logbook logbook;
    struct text authorities;
    struct addresses addresses;
    struct text body; /* after LWS_PRE bytes for libwebsockets */
    struct verdict verdict;
    exchange_done *done;
};

/* With one of the server's addresses. */
struct attempt {
    struct exchange *exchange;
    const struct errand *errand;
    struct lws_context *context;
    lws_sorted_usec_list_t look;
    uint64_t deadline;
    struct trust trust;
    bool connected, sent, late, over;
    struct wavelog_reply reply;
};

static bool add_header(struct lws *wsi, const char *name, const char *value, unsigned char **at,
                       unsigned char *end)
{
    return lws_add_http_header_by_name(wsi, (const unsigned char *)name,
                                       (const unsigned char *)value, (int)strlen(value), at,
                                       end) == 0;
}

static bool add_headers(struct attempt *attempt, struct lws *wsi, unsigned char **at, size_t room)
{
    const struct exchange *exchange = attempt->exchange;
    unsigned char *end = *at + room;
    char length[24];

    if (exchange->logbook.url.encrypted && !attempt->trust.verified)
        return false;
    attempt->connected = true;
    string_format(length, sizeof length, "%zu", exchange->body.length - LWS_PRE);
    lws_client_http_body_pending(wsi, 1);
    lws_callback_on_writable(wsi);
    return add_header(wsi, "User-Agent:", "shackd/" SHACKD_VERSION, at, end) &&
           add_header(wsi, "Content-Type:", "application/json", at, end) &&
           add_header(wsi, "Content-Length:", length, at, end);
}

static bool send_body(struct attempt *attempt, struct lws *wsi)
{
    struct text *body = &attempt->exchange->body;

    if (attempt->sent || !attempt->connected)
        return true;
    attempt->sent = true;
    lws_client_http_body_pending(wsi, 0);
    return lws_write(wsi, (unsigned char *)body->data + LWS_PRE, body->length - LWS_PRE,
                     LWS_WRITE_HTTP_FINAL) >= 0;
}

static bool take_head(struct wavelog_reply *reply, struct lws *wsi)
{
    reply->status = (int)lws_http_client_http_response(wsi);
    if (lws_hdr_copy(wsi, reply->location, sizeof reply->location, WSI_TOKEN_HTTP_LOCATION) < 0)
        reply->location[0] = '\0';
    return reply->status / 100 != 3;
}

static bool read_more(struct lws *wsi)
{
    char buffer[LWS_PRE + 2048];
    char *start = buffer + LWS_PRE;
    int room = (int)(sizeof buffer - LWS_PRE);

    return lws_http_client_read(wsi, &start, &room) >= 0;
}

static bool serve(struct attempt *attempt, struct lws *wsi, enum lws_callback_reasons reason,
                  void *in, size_t length)
{
    switch (reason) {
    case LWS_CALLBACK_CLIENT_APPEND_HANDSHAKE_HEADER:
        return add_headers(attempt, wsi, in, length);
    case LWS_CALLBACK_CLIENT_HTTP_WRITEABLE:
        return send_body(attempt, wsi);
    case LWS_CALLBACK_ESTABLISHED_CLIENT_HTTP:
        return take_head(&attempt->reply, wsi);
    case LWS_CALLBACK_RECEIVE_CLIENT_HTTP:
        return read_more(wsi);
    case LWS_CALLBACK_RECEIVE_CLIENT_HTTP_READ:
        text_add_bytes(&attempt->reply.body, in, length);
        return attempt->reply.body.length < WAVELOG_REPLY_MAX;
    default:
        return false;
    }
}

static int on_event(struct lws *wsi, enum lws_callback_reasons reason, void *user UNUSED, void *in,
                    size_t length)
{
    switch (reason) {
    case LWS_CALLBACK_CLIENT_APPEND_HANDSHAKE_HEADER:
    case LWS_CALLBACK_CLIENT_HTTP_WRITEABLE:
    case LWS_CALLBACK_ESTABLISHED_CLIENT_HTTP:
    case LWS_CALLBACK_RECEIVE_CLIENT_HTTP:
    case LWS_CALLBACK_RECEIVE_CLIENT_HTTP_READ:
    case LWS_CALLBACK_COMPLETED_CLIENT_HTTP:
    case LWS_CALLBACK_CLOSED_CLIENT_HTTP:
    case LWS_CALLBACK_CLIENT_CONNECTION_ERROR:
        break;
    default:
        return 0; /* `wsi` may be a stand-in that is only partly there */
    }
    struct attempt *attempt = lws_context_user(lws_get_context(wsi));

    if (attempt->over || !serve(attempt, wsi, reason, in, length))
        attempt->over = true;
    return 0;
}

static void look(lws_sorted_usec_list_t *timer)
{
    struct attempt *attempt = CONTAINER_OF(timer, struct attempt, look);

    attempt->late = !attempt->over && uv_hrtime() >= attempt->deadline;
    if (attempt->late || errand_is_abandoned(attempt->errand))
        attempt->over = true;
    /* Also when it is over, or lws_service would sleep before it returns. */
    lws_sul_schedule(attempt->context, 0, timer, look, LOOK_INTERVAL_US);
}

static void converse(struct attempt *attempt, struct lws_vhost *vhost, const char *address)
{
    const struct logbook *logbook = &attempt->exchange->logbook;
    const struct lws_client_connect_info target = {
        .context = attempt->context,
        .vhost = vhost,
        .address = address,
        .port = logbook->url.server.port,
        .host = logbook->url.authority,
        .path = logbook->url.path,
        .method = "POST",
        .local_protocol_name = "post", /* without it, the reply's body is dropped */
        .alpn = "http/1.1",
        /* trust.c checks the name. */
        .ssl_connection =
            LCCSCF_HTTP_NO_FOLLOW_REDIRECT |
            (logbook->url.encrypted ? LCCSCF_USE_SSL | LCCSCF_SKIP_SERVER_CERT_HOSTNAME_CHECK : 0),
    };

    attempt->deadline = uv_hrtime() + (uint64_t)logbook->timeout;
    if (!lws_client_connect_via_info(&target))
        return;
    look(&attempt->look);
    while (!attempt->over && lws_service(attempt->context, 0) >= 0) {
    }
    lws_sul_cancel(&attempt->look);
}

/* False if libwebsockets does not start. */
static bool try_address(struct attempt *attempt, const union socket_address *address, SSL_CTX *tls)
{
    static const struct lws_protocols protocols[] = { { .name = "post", .callback = on_event },
                                                      { 0 } };
    unsigned patience = (unsigned)(attempt->exchange->logbook.timeout / SECONDS) + 5;
    struct lws_context_creation_info info = {
        .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS |
                   (address->any.sa_family == AF_INET ? LWS_SERVER_OPTION_DISABLE_IPV6 : 0),
        .port = CONTEXT_PORT_NO_LISTEN,
        .protocols = protocols,
        .uid = -1,
        .gid = -1,
        .fd_limit_per_thread = 8,
        .max_http_header_data = 16384,
        .timeout_secs = patience,
        .connect_timeout_secs = patience,
        .timeout_secs_ah_idle = patience,
        .http_proxy_address = "", /* or it would take one from the environment */
        .provided_client_ssl_ctx = tls,
        .user = attempt,
    };
    char numeric[NI_MAXHOST] = "";

    getnameinfo(&address->any, sizeof *address, numeric, sizeof numeric, NULL, 0, NI_NUMERICHOST);
    attempt->context = lws_create_context(&info);
    if (!attempt->context)
        return false;
    /* Only for the vhost: on the context it would renumber OpenSSL's slots under the panel. */
    if (tls)
        info.options |= LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT;
    struct lws_vhost *vhost = lws_create_vhost(attempt->context, &info);

    if (vhost)
        converse(attempt, vhost, numeric);
    attempt->over = true;
    lws_context_destroy(attempt->context);
    return vhost != NULL;
}

static void judge(const struct attempt *attempt, struct verdict *verdict)
{
    if (attempt->reply.status)
        wavelog_judge(&attempt->reply, attempt->exchange->logbook.key, verdict);
    if (attempt->reply.status && (!attempt->late || verdict->fault != POST_NOT_A_LOGBOOK))
        return;
    if (attempt->trust.error != X509_V_OK)
        trust_explain(&attempt->trust, verdict);
    else if (attempt->late)
        verdict_set(verdict, POST_TIMED_OUT,
                    "it does not answer in time; check the server, or raise wavelog_timeout");
    else if (attempt->connected)
        verdict_set(
            verdict, POST_CUT_OFF,
            "it hangs up with no HTTP answer; check the port in wavelog_url, and whether it "
            "needs https://");
    else if (attempt->trust.greeted)
        verdict_set(verdict, POST_HANDSHAKE,
                    "the TLS handshake fails; check that this port serves https, with TLS 1.2 or "
                    "later");
    else
        verdict_set(verdict, POST_UNREACHABLE,
                    "it takes no connection; check that the server runs, and the host and port in "
                    "wavelog_url");
}

static void work(void *data, const struct errand *errand)
{
    struct exchange *exchange = data;
    const struct url *url = &exchange->logbook.url;
    bool reached = false;

    for (size_t i = 0; i < exchange->addresses.count && !reached && !errand_is_abandoned(errand);
         i++) {
        struct attempt attempt = { .exchange = exchange,
                                   .errand = errand,
                                   .trust = { url->server.host, exchange->authorities.data } };
        SSL_CTX *tls = url->encrypted ? trust_create_context(&attempt.trust) : NULL;

        if ((tls || !url->encrypted) && try_address(&attempt, &exchange->addresses.each[i], tls))
            judge(&attempt, &exchange->verdict);
        reached = attempt.connected || attempt.trust.greeted;
        SSL_CTX_free(tls);
        text_free(&attempt.reply.body);
    }
    OPENSSL_thread_stop();
}

static void deliver(void *context, void *data)
{
    struct exchange *exchange = data;

    exchange->done(context, &exchange->verdict);
}

static void release(void *data)
{
    struct exchange *exchange = data;

    text_free(&exchange->authorities);
    text_free(&exchange->body);
    free(exchange);
}

static void log_line(int level UNUSED, const char *line)
{
    log_debug("libwebsockets: %.*s", (int)strcspn(line, "\n"), line);
}

struct errand *exchange_start(uv_loop_t *loop, const struct logbook *logbook,
                              const struct addresses *addresses, const char *body,
                              exchange_done *done, void *context)
{
    static const struct errand_kind kind = { work, deliver, release, .awaited = true };
    struct exchange *exchange = must_alloc(sizeof *exchange);
    struct verdict no_means;

    verdict_set(&no_means, POST_LOCAL,
                "shackd cannot start a post; check its limits on memory, tasks and open files");
    *exchange = (struct exchange){
        .logbook = *logbook, .addresses = *addresses, .verdict = no_means, .done = done
    };
    if (logbook->authorities)
        text_add(&exchange->authorities, logbook->authorities);
    text_printf(&exchange->body, "%*s%s", (int)LWS_PRE, "", body);
    lws_set_log_level(LLL_ERR | LLL_WARN, log_line);
    struct errand *errand = errand_start(loop, &kind, exchange, context);

    if (!errand)
        done(context, &no_means);
    return errand;
}
