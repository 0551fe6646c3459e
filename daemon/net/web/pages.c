#include "daemon/net/web/pages.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/io/log.h"
#include "daemon/net/web/origin.h"

#define WEBSOCKET_PATH "/ws"
#define PIECE_SIZE 16384
#define HEADER_SIZE 512

static const char usual_headers[] =
    "x-content-type-options: nosniff\r\n"
    "x-frame-options: DENY\r\n"
    "referrer-policy: no-referrer\r\n"
    "cross-origin-opener-policy: same-origin\r\n"
    "cross-origin-resource-policy: same-origin\r\n"
    "permissions-policy: camera=(), geolocation=(), microphone=()\r\n"
    "cache-control: no-cache\r\n"
    "content-security-policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; connect-src 'self'";

struct header {
    char value[HEADER_SIZE];
};

/* Empty if it is absent. One that is too long reads as "?", which no check accepts. */
static struct header header_of(const struct visitor *visitor, enum lws_token_indexes token)
{
    struct header header = { "" };

    if (lws_hdr_copy(visitor->wsi, header.value, sizeof header.value, token) < 0)
        string_copy(header.value, sizeof header.value, "?");
    return header;
}

static const char *type_of(const char *name)
{
    static const char *const types[][2] = {
        { ".html", "text/html; charset=utf-8" }, { ".js", "text/javascript; charset=utf-8" },
        { ".css", "text/css; charset=utf-8" },   { ".svg", "image/svg+xml" },
        { ".json", "application/json" },         { ".webmanifest", "application/manifest+json" },
    };
    const char *ending = strrchr(name, '.');

    for (size_t i = 0; ending && i < COUNT_OF(types); i++) {
        if (strcmp(ending, types[i][0]) == 0)
            return types[i][1];
    }
    return "text/plain; charset=utf-8";
}

static bool put(struct visitor *visitor, const char *bytes, size_t count,
                enum lws_write_protocol kind)
{
    unsigned char *buffer = must_alloc(LWS_PRE + count);

    memcpy(buffer + LWS_PRE, bytes, count);
    bool taken = lws_write(visitor->wsi, buffer + LWS_PRE, count, kind) >= 0;

    free(buffer);
    return taken;
}

/* Always false. The request may have a body, so the connection cannot be used again. */
static bool refuse(struct visitor *visitor, const char *status, const char *message)
{
    struct text reply = { 0 };

    log_debug("web %s: %s", visitor->peer.address, message);
    text_printf(&reply,
                "HTTP/1.1 %s\r\n%s\r\nallow: GET, HEAD\r\nconnection: close\r\n"
                "content-type: text/plain; charset=utf-8\r\ncontent-length: %zu\r\n\r\n%s\n",
                status, usual_headers, strlen(message) + 1, message);
    put(visitor, reply.data, reply.length, LWS_WRITE_HTTP_HEADERS);
    text_free(&reply);
    return false;
}

static bool check_site(struct visitor *visitor)
{
    const struct web *web = visitor->web;
    struct header host = header_of(visitor, WSI_TOKEN_HOST);
    struct header origin = header_of(visitor, WSI_TOKEN_ORIGIN);
    char name[HOST_NAME_SIZE], own_name[HOST_NAME_SIZE] = "";
    struct outcome why;

    if (!host_header_name(host.value, name))
        return refuse(visitor, "400 Bad Request", "the request needs one well-formed Host header");
    gethostname(own_name, sizeof own_name - 1);
    if (!host_is_known(name, own_name, web->config->web.web_hosts) &&
        !(visitor->encrypted && certificate_has_name(&web->certificate, name))) {
        outcome_set(&why, REASON_DENIED,
                    "shackd does not answer to the name %.100s; if that is this station, add it to "
                    "web_hosts in [daemon]",
                    name);
        return refuse(visitor, "403 Forbidden", why.message);
    }
    return origin.value[0] == '\0' || origin_is_own(origin.value, host.value, visitor->encrypted) ||
           refuse(visitor, "403 Forbidden", "a page from another site may not use shackd");
}

static const struct panel_file *find_file(const char *path)
{
    const char *name = strcmp(path, "/") == 0 ? "index.html" : path + (path[0] == '/');

    for (const struct panel_file *file = panel_files; file->name; file++) {
        if (strcmp(file->name, name) == 0)
            return file;
    }
    return NULL;
}

static bool send_head(struct visitor *visitor, const struct panel_file *file, bool cached)
{
    struct text head = { 0 };

    /* Older Safari does not count a WebSocket as 'self'. The Host has been checked. */
    text_printf(&head, "HTTP/1.1 %s\r\n%s %s://%s\r\netag: %s\r\n",
                cached ? "304 Not Modified" : "200 OK", usual_headers,
                visitor->encrypted ? "wss" : "ws", header_of(visitor, WSI_TOKEN_HOST).value,
                file->etag);
    if (!cached)
        text_printf(&head, "content-type: %s\r\ncontent-length: %zu\r\n", type_of(file->name),
                    strlen(file->contents));
    text_add(&head, "\r\n");
    bool taken = put(visitor, head.data, head.length, LWS_WRITE_HTTP_HEADERS);

    text_free(&head);
    return taken;
}

static bool has_body(const struct visitor *visitor)
{
    return lws_hdr_total_length(visitor->wsi, WSI_TOKEN_HTTP_TRANSFER_ENCODING) > 0 ||
           strtol(header_of(visitor, WSI_TOKEN_HTTP_CONTENT_LENGTH).value, NULL, 10) != 0;
}

bool pages_serve(struct visitor *visitor, const char *path)
{
    bool get = lws_hdr_total_length(visitor->wsi, WSI_TOKEN_GET_URI) > 0;
    const struct panel_file *file = find_file(path);

    if (!check_site(visitor))
        return false;
    if (!get && lws_hdr_total_length(visitor->wsi, WSI_TOKEN_HEAD_URI) == 0)
        return refuse(visitor, "405 Method Not Allowed", "only GET and HEAD are served");
    if (has_body(visitor))
        return refuse(visitor, "400 Bad Request", "a request may have no body");
    if (strcmp(path, WEBSOCKET_PATH) == 0)
        return refuse(visitor, "400 Bad Request", WEBSOCKET_PATH " takes only a WebSocket");
    if (!file)
        return refuse(visitor, "404 Not Found", "there is no such page; the panel is at /");
    bool cached = strstr(header_of(visitor, WSI_TOKEN_HTTP_IF_NONE_MATCH).value, file->etag);

    visitor->unsent = get && !cached ? file->contents : "";
    timer_start(&visitor->deadline, VISITOR_PATIENCE);
    lws_callback_on_writable(visitor->wsi);
    return send_head(visitor, file, cached);
}

bool pages_continue(struct visitor *visitor)
{
    const char *piece = visitor->unsent;

    if (!piece)
        return true;
    size_t count = strnlen(piece, PIECE_SIZE);

    timer_start(&visitor->deadline, VISITOR_PATIENCE);
    visitor->unsent = count > 0 ? piece + count : NULL;
    if (count == 0)
        return lws_http_transaction_completed(visitor->wsi) == 0;
    lws_callback_on_writable(visitor->wsi);
    return put(visitor, piece, count, LWS_WRITE_HTTP);
}

bool pages_allow_upgrade(struct visitor *visitor, const char *protocol)
{
    if (!check_site(visitor))
        return false;
    return (strcasecmp(protocol, "websocket") == 0 &&
            strcmp(header_of(visitor, WSI_TOKEN_GET_URI).value, WEBSOCKET_PATH) == 0) ||
           refuse(visitor, "404 Not Found", "the only upgrade is the WebSocket at " WEBSOCKET_PATH);
}
