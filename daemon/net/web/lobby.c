#include "daemon/net/web/lobby.h"

#include <errno.h>

#include "daemon/io/fd_watch.h"
#include "daemon/io/log.h"
#include "daemon/net/web/engine.h"
#include "daemon/net/web/origin.h"

#define TLS_HANDSHAKE 0x16
#define TLS_HEADER_SIZE 5
#define OPENING_MAX (TLS_HEADER_SIZE + 16384)

bool lobby_allows(const struct visitor *visitor)
{
    const struct access *access = visitor->web->host->access;

    return access_knows(access, visitor->peer.address) &&
           (visitor->encrypted || access_allows_cleartext(access, visitor->peer.address));
}

static bool admit_next(void *context)
{
    struct web *web = context;
    struct visitor *visitor = web->visitors;

    while (visitor && visitor->phase != VISITOR_QUEUED)
        visitor = visitor->next;
    if (!visitor || web->certificate.making)
        return false;
    if (web->certificate.identity.key)
        engine_adopt(web->engine, visitor);
    else
        visitor_drop(visitor);
    return true;
}

void lobby_init(struct web *web)
{
    turnstile_init(&web->door, web->host->clock, admit_next, web);
}

void lobby_wake(struct web *web)
{
    turnstile_wake(&web->door);
}

/* How many bytes must have come. A whole ClientHello makes the costly step happen in its turn. */
static int opening_size(const unsigned char *bytes, ssize_t count)
{
    if (bytes[0] != TLS_HANDSHAKE)
        return 1;
    return TLS_HEADER_SIZE + (count < TLS_HEADER_SIZE ? 0 : bytes[3] << 8 | bytes[4]);
}

/* An address that no rule covers is not worth a handshake, so over TLS it cannot be told why. */
static void turn_away(struct visitor *visitor, const char *opening)
{
    bool known = access_knows(visitor->web->host->access, visitor->peer.address);
    const char *why = known ? "from another computer this port speaks only TLS: start the address "
                              "with https:// or wss://"
                            : "no [access] section of the configuration covers this address";
    struct text url = { 0 };

    log_debug("web %s: %s", visitor->peer.address, why);
    if (known && secure_url_for(opening, &url))
        visitor_say_farewell(visitor->fd, "307 Temporary Redirect", url.data, why);
    else if (!visitor->encrypted)
        visitor_say_farewell(visitor->fd, "403 Forbidden", NULL, why);
    text_free(&url);
    visitor_drop(visitor);
}

static void leave_lobby(struct visitor *visitor, const char *opening)
{
    fd_watch_end(visitor->watch);
    visitor->watch = NULL;
    visitor->encrypted = opening[0] == TLS_HANDSHAKE;
    if (!lobby_allows(visitor)) {
        turn_away(visitor, opening);
    } else if (visitor->encrypted) {
        visitor->phase = VISITOR_QUEUED;
        lobby_wake(visitor->web);
    } else {
        engine_adopt(visitor->web->engine, visitor);
    }
}

static void on_opening(uv_poll_t *watch, int status, int events)
{
    struct visitor *visitor = watch->data;
    unsigned char bytes[OPENING_MAX + 1];
    ssize_t count = status < 0 ? 0 : recv(visitor->fd, bytes, OPENING_MAX, MSG_PEEK);

    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return;
    int needed = count > 0 ? opening_size(bytes, count) : 1;
    int awaited = count < needed ? needed : 1;
    int awaited_before = 1;
    socklen_t size = sizeof awaited_before;

    /* A wake-up with less than was asked for means that no more can come. */
    getsockopt(visitor->fd, SOL_SOCKET, SO_RCVLOWAT, &awaited_before, &size);
    if (count < awaited_before || needed > OPENING_MAX || !(events & UV_READABLE)) {
        visitor_drop(visitor);
        return;
    }
    setsockopt(visitor->fd, SOL_SOCKET, SO_RCVLOWAT, &awaited, sizeof awaited);
    bytes[count] = '\0';
    if (count >= needed)
        leave_lobby(visitor, (const char *)bytes);
}

void lobby_enter(struct visitor *visitor)
{
    visitor->watch = fd_watch_start(visitor->web->host->loop, visitor->fd, on_opening, visitor);
    if (!visitor->watch)
        visitor_drop(visitor);
}
