#include "daemon/net/web/visitor.h"

#include <libwebsockets.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/log.h"
#include "daemon/net/web/websocket.h"
#include "protocol/address_range.h"

/* So that one stranger cannot fill the port. A browser opens six for a page. */
#define VISITORS_AN_ADDRESS 64

bool web_address_is_loopback(const char *address)
{
    struct address_range range;
    struct outcome ignored;

    return address_range_parse(address, &range, &ignored) && address_range_is_loopback(&range);
}

void visitor_say_farewell(int fd, const char *status, const char *location, const char *message)
{
    struct text reply = { 0 };
    char request[8192];

    /* Closing with input unread would reset the connection, and could lose the reply. */
    recv(fd, request, sizeof request, MSG_DONTWAIT);
    text_printf(&reply, "HTTP/1.1 %s\r\n", status);
    if (location)
        text_printf(&reply, "location: %s\r\n", location);
    text_printf(&reply,
                "content-type: text/plain\r\ncontent-length: %zu\r\nconnection: close\r\n\r\n%s\n",
                strlen(message) + 1, message);
    send(fd, reply.data, reply.length, MSG_DONTWAIT | MSG_NOSIGNAL);
    text_free(&reply);
}

/* Connections that only sit there must not keep an operator out. */
static void make_room(struct web *web)
{
    struct visitor *oldest = web->visitors;

    while (oldest &&
           (oldest->loopback || (oldest->websocket && websocket_has_rights(oldest->websocket))))
        oldest = oldest->next;
    if (oldest)
        visitor_drop(oldest);
}

static bool has_room(struct web *web, const struct visitor *newcomer, struct outcome *why)
{
    size_t same = 0;

    for (const struct visitor *each = web->visitors; each; each = each->next)
        same += strcmp(each->peer.address, newcomer->peer.address) == 0;
    if (!newcomer->loopback && same >= VISITORS_AN_ADDRESS)
        return outcome_fail(why, REASON_LIMIT,
                            "web_port takes at most %d connections from one address (%s)",
                            VISITORS_AN_ADDRESS, newcomer->peer.address);
    if (web->visitor_count >= web->max_visitors)
        make_room(web);
    return web->visitor_count < web->max_visitors ||
           outcome_fail(why, REASON_LIMIT, "web_port already has %zu clients%s", web->max_visitors,
                        web->max_visitors < WEB_CLIENTS_MAX ? "; raise max_clients for more"
                                                            : ", which is its limit");
}

static void on_deadline(void *context)
{
    visitor_drop(context);
}

struct visitor *visitor_create(struct web *web, int fd, const struct sockaddr_storage *peer)
{
    struct visitor *visitor = must_alloc(sizeof *visitor);
    struct visitor **last = &web->visitors;
    bool was_full = web->full;
    struct outcome why;

    *visitor = (struct visitor){ .web = web, .fd = fd, .peer = peer_address_of(peer) };
    visitor->loopback = web_address_is_loopback(visitor->peer.address);
    web->full = !has_room(web, visitor, &why);
    if (web->full) {
        if (!was_full)
            log_warning("%s", why.message);
        visitor_say_farewell(fd, "503 Service Unavailable", NULL, why.message);
        close(fd);
        free(visitor);
        return NULL;
    }
    client_socket_prepare(fd);
    timer_init(&visitor->deadline, web->host->clock, on_deadline, visitor);
    timer_start(&visitor->deadline, VISITOR_PATIENCE);
    while (*last)
        last = &(*last)->next;
    *last = visitor;
    web->visitor_count++;
    return visitor;
}

void visitor_destroy(struct visitor *visitor)
{
    struct visitor **link = &visitor->web->visitors;

    if (visitor->wsi)
        lws_set_opaque_user_data(visitor->wsi, NULL);
    if (visitor->websocket)
        websocket_destroy(visitor->websocket);
    timer_stop(&visitor->deadline);
    while (*link != visitor)
        link = &(*link)->next;
    *link = visitor->next;
    visitor->web->visitor_count--;
    free(visitor);
}

void visitor_drop(struct visitor *visitor)
{
    struct lws *wsi = visitor->wsi;
    int fd = visitor->fd;

    fd_watch_end(visitor->watch);
    visitor_destroy(visitor);
    if (!wsi) {
        close(fd);
        return;
    }
    /* libwebsockets would wait to send what it holds, and for the peer's goodbye. */
    shutdown(fd, SHUT_RDWR);
    lws_set_timeout(wsi, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_SYNC);
}
