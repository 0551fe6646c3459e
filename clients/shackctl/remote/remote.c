#include "clients/shackctl/remote/remote.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "clients/shackctl/fields.h"
#include "clients/shackctl/link.h"
#include "clients/shackctl/remote/dialler.h"
#include "clients/shackctl/remote/tls.h"
#include "clients/shackctl/remote/websocket.h"

/* Those that the target does not need are passed over. */
enum stage { CLOSED, DIALLING, SECURING, UPGRADING, LOGGING_IN, OPEN };

struct remote {
    const struct target *target;
    nanos timeout, deadline;
    enum stage stage;
    struct outcome failure;
    char fingerprint[FINGERPRINT_SIZE];
    bool stranger;

    struct dialler *dialler;
    int fd;
    struct tls *tls;
    struct ws_client ws;
    struct text unsent; /* as on the wire */
    struct text frames; /* that have come in part */
    struct text lines;
};

static void hang_up(struct remote *remote)
{
    if (remote->dialler)
        dialler_destroy(remote->dialler);
    if (remote->tls)
        tls_destroy(remote->tls);
    if (remote->fd >= 0)
        close(remote->fd);
    ws_client_release(&remote->ws);
    text_free(&remote->unsent);
    text_free(&remote->frames);
    remote->dialler = NULL;
    remote->tls = NULL;
    remote->fd = -1;
    remote->stage = CLOSED;
}

/* Always false. */
static bool lost(struct remote *remote, enum reason reason, const char *cause)
{
    const char *hint = remote->stage == SECURING && remote->fingerprint[0] == '\0'
                           ? "; it takes TLS only if it listens beyond loopback, and only from "
                             "addresses in an [access] section"
                           : "";

    return outcome_fail(&remote->failure, reason, "%s %s: %s%s",
                        remote->stage == OPEN ? "lost the connection to" : "cannot use",
                        remote->target->name, cause, hint);
}

/* Frees `plain`. */
static void queue(struct remote *remote, struct text *plain)
{
    if (plain->length > 0 && remote->tls)
        tls_send(remote->tls, plain, &remote->unsent);
    else if (plain->length > 0)
        text_add_bytes(&remote->unsent, plain->data, plain->length);
    text_free(plain);
}

static void queue_line(struct remote *remote, const char *line)
{
    struct text plain = { 0 };

    if (remote->target->scheme == SCHEME_TCP)
        text_printf(&plain, "%s\n", line);
    else
        ws_client_send(line, &plain);
    queue(remote, &plain);
}

/* A failure is left for the next read to find, so that the peer's last words come first. */
static void flush(struct remote *remote)
{
    struct text *unsent = &remote->unsent;
    ssize_t count =
        unsent->length ? send(remote->fd, unsent->data, unsent->length, MSG_NOSIGNAL) : 0;

    if (count > 0)
        text_drop_front(unsent, (size_t)count);
    else if (count < 0 && errno != EAGAIN && errno != EINTR)
        shutdown(remote->fd, SHUT_RDWR);
}

static bool unwrap(struct remote *remote, const char *bytes, size_t count)
{
    bool framed = remote->target->scheme != SCHEME_TCP;
    struct text *plain = framed ? &remote->frames : &remote->lines;
    struct text answer = { 0 };
    struct outcome why;

    if (remote->tls) {
        bool good =
            tls_receive(remote->tls, bytes, count, plain, &remote->unsent, &remote->failure);

        string_copy(remote->fingerprint, sizeof remote->fingerprint, tls_fingerprint(remote->tls));
        remote->stranger = !good && remote->failure.reason == REASON_DENIED;
        if (!good)
            return false;
    } else {
        text_add_bytes(plain, bytes, count);
    }
    if (!framed || remote->stage < UPGRADING)
        return true;
    bool good = ws_client_receive(&remote->ws, plain, &remote->lines, &answer, &why);

    queue(remote, &answer);
    return good || lost(remote, why.reason, why.message);
}

static bool read_more(struct remote *remote)
{
    char bytes[65536];
    ssize_t count = recv(remote->fd, bytes, sizeof bytes, 0);

    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return true;
    if (count <= 0)
        return lost(remote, REASON_OFFLINE,
                    count == 0 ? "the other end closed it" : strerror(errno));
    return unwrap(remote, bytes, (size_t)count) &&
           (remote->lines.length <= MESSAGE_BYTES_MAX + sizeof bytes ||
            lost(remote, REASON_OFFLINE, "it sent an endless line"));
}

static bool take_line(struct text *lines, struct text *line)
{
    const char *end = memchr(text_string(lines), '\n', lines->length);

    if (!end)
        return false;
    text_clear(line);
    text_add_bytes(line, lines->data, (size_t)(end - lines->data));
    text_drop_front(lines, line->length + 1);
    return true;
}

static bool start_login(struct remote *remote)
{
    const struct target *target = remote->target;

    if (target->token[0] == '\0') {
        remote->stage = OPEN;
        return true;
    }
    if (!remote->tls && !target->token_in_clear && !socket_peer_is_loopback(remote->fd))
        return lost(remote, REASON_DENIED,
                    "the token would cross the network in the clear; use wss://, or add "
                    "--token-in-clear inside a VPN");
    cJSON *request = cJSON_Parse("{\"jsonrpc\":\"2.0\",\"id\":0,\"method\":\"login\"}");

    cJSON_AddStringToObject(cJSON_AddObjectToObject(request, "params"), "token", target->token);
    char *line = cJSON_PrintUnformatted(request);

    queue_line(remote, line);
    cJSON_free(line);
    cJSON_Delete(request);
    remote->stage = LOGGING_IN;
    return true;
}

static bool finish_login(struct remote *remote)
{
    struct text line = { 0 };

    if (!take_line(&remote->lines, &line))
        return true;
    cJSON *reply = cJSON_Parse(text_string(&line));
    const cJSON *error = field(reply, "error");
    bool for_now = field_is(field(error, "data"), "reason", reason_name(REASON_LIMIT));

    if (field(reply, "result"))
        remote->stage = OPEN;
    else
        lost(remote, error && !for_now ? REASON_DENIED : REASON_OFFLINE,
             error ? field_text(error, "message") : "its answer to login is not JSON-RPC");
    cJSON_Delete(reply);
    text_free(&line);
    return remote->stage == OPEN;
}

static bool start_talking(struct remote *remote)
{
    struct text request = { 0 };

    if (remote->target->scheme == SCHEME_TCP)
        return start_login(remote);
    ws_client_open(&remote->ws, remote->target->authority, &request);
    queue(remote, &request);
    remote->stage = UPGRADING;
    return true;
}

static bool dial(struct remote *remote)
{
    enum dial_result result = dialler_step(remote->dialler, &remote->fd, &remote->failure);

    if (result != DIAL_CONNECTED)
        return result == DIAL_PENDING;
    dialler_destroy(remote->dialler);
    remote->dialler = NULL;
    if (remote->target->scheme != SCHEME_WSS)
        return start_talking(remote);
    remote->tls = tls_create(remote->target, &remote->unsent);
    remote->stage = SECURING;
    return true;
}

static bool advance(struct remote *remote)
{
    if (remote->stage == DIALLING)
        return dial(remote);
    bool alive = read_more(remote);

    /* A refused token may come together with the close. */
    if (remote->stage == LOGGING_IN)
        return finish_login(remote) && alive;
    if (alive && remote->stage == SECURING && tls_is_ready(remote->tls))
        return start_talking(remote);
    if (alive && remote->stage == UPGRADING && remote->ws.open)
        return start_login(remote);
    return alive;
}

void remote_step(struct remote *remote)
{
    if (remote->stage == CLOSED)
        return;
    if (!advance(remote)) {
        hang_up(remote);
    } else if (remote->stage != OPEN && link_now() >= remote->deadline) {
        outcome_set(&remote->failure, REASON_OFFLINE,
                    "cannot reach shackd at %s: it did not answer within %g s",
                    remote->target->name, (double)remote->timeout / SECONDS);
        hang_up(remote);
    } else {
        flush(remote);
    }
}

struct remote *remote_create(const struct target *target, nanos timeout)
{
    struct remote *remote = must_alloc(sizeof *remote);

    *remote = (struct remote){ .target = target, .timeout = timeout, .fd = -1 };
    return remote;
}

void remote_destroy(struct remote *remote)
{
    struct text goodbye = { 0 };

    if (remote->ws.open) {
        ws_client_say_goodbye(&goodbye);
        queue(remote, &goodbye);
        flush(remote);
    }
    hang_up(remote);
    text_free(&remote->lines);
    free(remote);
}

void remote_connect(struct remote *remote)
{
    /* A reset, or the kernel would deliver old requests when the network comes back. */
    if (remote->fd >= 0)
        setsockopt(remote->fd, SOL_SOCKET, SO_LINGER, &(struct linger){ .l_onoff = 1 },
                   sizeof(struct linger));
    hang_up(remote);
    text_free(&remote->lines);
    *remote = (struct remote){ .target = remote->target,
                               .timeout = remote->timeout,
                               .deadline = link_now() + remote->timeout,
                               .stage = DIALLING,
                               .dialler = dialler_create(remote->target),
                               .fd = -1 };
}

enum remote_state remote_state(const struct remote *remote)
{
    return remote->stage == CLOSED ? REMOTE_CLOSED
           : remote->stage == OPEN ? REMOTE_OPEN
                                   : REMOTE_CONNECTING;
}

const struct outcome *remote_failure(const struct remote *remote)
{
    return &remote->failure;
}

const char *remote_stranger(const struct remote *remote)
{
    return remote->stranger ? remote->fingerprint : NULL;
}

struct pollfd remote_pollfd(const struct remote *remote)
{
    if (remote->dialler)
        return dialler_pollfd(remote->dialler);
    return (struct pollfd){ remote->fd, remote->unsent.length ? POLLIN | POLLOUT : POLLIN, 0 };
}

nanos remote_deadline(const struct remote *remote)
{
    if (remote->dialler && dialler_deadline(remote->dialler) < remote->deadline)
        return dialler_deadline(remote->dialler);
    return remote_state(remote) == REMOTE_CONNECTING ? remote->deadline : NEVER;
}

bool remote_wait(struct remote *remote, nanos deadline, int wake_fd)
{
    struct pollfd fds[] = { { wake_fd, POLLIN, 0 }, remote_pollfd(remote) };
    nanos until = remote_deadline(remote) < deadline ? remote_deadline(remote) : deadline;
    nanos left_ms = (until - link_now()) / MILLISECONDS + 1;

    poll(fds, COUNT_OF(fds), left_ms < 0 ? 0 : left_ms > INT_MAX ? INT_MAX : (int)left_ms);
    if (!fds[0].revents)
        remote_step(remote);
    return fds[0].revents != 0;
}

void remote_send(struct remote *remote, const char *line)
{
    if (remote->stage != OPEN)
        return;
    queue_line(remote, line);
    flush(remote);
}

size_t remote_backlog(const struct remote *remote)
{
    return remote->unsent.length;
}

bool remote_take_line(struct remote *remote, struct text *line)
{
    return remote_state(remote) != REMOTE_CONNECTING && take_line(&remote->lines, line);
}
