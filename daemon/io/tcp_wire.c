#include "daemon/io/tcp_wire.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/io/failsafe.h"
#include "daemon/io/look_up.h"

#define RETRY_DELAY (400 * MILLISECONDS)
#define CONNECT_TIMEOUT (1500 * MILLISECONDS)
#define LOOK_UP_INTERVAL (1500 * MILLISECONDS)
#define DEAD_AFTER_MS 5000

/* It belongs to libuv until its last callback. `owner` is NULL once it is given up. */
struct link {
    uv_tcp_t tcp;
    uv_connect_t request;
    struct tcp_wire *owner;
    char buffer[2048];
};

struct tcp_wire {
    struct wire wire;
    uv_loop_t *loop;
    struct server_address server;
    struct wire *lines;
    const struct wire_events *events;
    void *context;

    /* Kept through failed look-ups, so that an unkey does not depend on a name server. */
    struct addresses addresses;
    size_t current, failures;
    struct errand *look_up;
    nanos next_look_up;

    struct failsafe failsafe;
    const struct last_words *volatile last_words; /* NULL unless it is armed */

    struct link *link;
    bool lines_up, up;
    int write_error;
    struct outcome round_cause, announced;
    struct timer timer; /* the next attempt, or the end of the link */
};

static struct tcp_wire *tcp_of(struct wire *wire)
{
    return CONTAINER_OF(wire, struct tcp_wire, wire);
}

static void announce_down(struct tcp_wire *self, const struct outcome *why)
{
    self->up = false;
    if (outcome_equal(why, &self->announced))
        return;
    self->announced = *why;
    self->events->down(self->context, why->message);
}

/* The connection */

static void set_option(struct link *link, int level, int name, const void *value, socklen_t size)
{
    uv_os_fd_t fd = -1;

    if (uv_fileno((uv_handle_t *)&link->tcp, &fd) == 0)
        setsockopt(fd, level, name, value, size);
}

static void free_link(uv_handle_t *handle)
{
    free(handle->data);
}

static void close_link(struct tcp_wire *self)
{
    if (!self->link)
        return;
    self->link->owner = NULL;
    uv_close((uv_handle_t *)&self->link->tcp, free_link);
    self->link = NULL;
    self->write_error = 0;
}

/* What is still unsent is thrown away: it must not arrive after what the next connection says. */
static void abort_link(struct tcp_wire *self)
{
    static const struct linger at_once = { .l_onoff = 1 };

    if (self->link)
        set_option(self->link, SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
    close_link(self);
}

static void lose_link(struct tcp_wire *self, int error)
{
    struct outcome why;

    outcome_set(&why, REASON_OFFLINE, "the connection to %.100s port %d was lost: %s",
                self->server.host, self->server.port,
                error == UV_EOF ? "the server closed it" : uv_strerror(error));
    abort_link(self);
    timer_start(&self->timer, RETRY_DELAY);
    announce_down(self, &why);
}

/* A refusal says the most: another of the name's addresses may merely be of the wrong family. */
static void fail_attempt(struct tcp_wire *self, int error)
{
    if (self->failures++ == 0 || error == UV_ECONNREFUSED)
        outcome_set(&self->round_cause, REASON_OFFLINE, "cannot connect to %.100s port %d: %s; %s",
                    self->server.host, self->server.port, uv_strerror(error),
                    error == UV_ECONNREFUSED ? "start the server there, or correct port"
                                             : "check host, the network and any firewall");
    abort_link(self);
    self->current++;
    if (self->failures < self->addresses.count) {
        timer_start(&self->timer, 0);
        return;
    }
    self->failures = 0;
    timer_start(&self->timer, RETRY_DELAY);
    announce_down(self, &self->round_cause);
}

static void give_buffer(uv_handle_t *handle, size_t suggested UNUSED, uv_buf_t *buffer)
{
    struct link *link = handle->data;

    *buffer = uv_buf_init(link->buffer, sizeof link->buffer);
}

static void on_read(uv_stream_t *stream, ssize_t count, const uv_buf_t *buffer)
{
    struct tcp_wire *self = ((struct link *)stream->data)->owner;

    if (count < 0)
        lose_link(self, (int)count);
    else if (count > 0)
        self->events->bytes(self->context, (const uint8_t *)buffer->base, (size_t)count);
}

static void on_connected(uv_connect_t *request, int error)
{
    static const int one = 1;
    static const int dead_after = DEAD_AFTER_MS;
    struct link *link = request->handle->data;
    struct tcp_wire *self = link->owner;

    if (!self)
        return;
    if (error == 0)
        error = uv_read_start(request->handle, give_buffer, on_read);
    if (error != 0) {
        fail_attempt(self, error);
        return;
    }
    uv_tcp_nodelay(&link->tcp, true);
    uv_tcp_keepalive(&link->tcp, true, 2);
    set_option(link, IPPROTO_TCP, TCP_KEEPINTVL, &one, sizeof one);
    set_option(link, IPPROTO_TCP, TCP_USER_TIMEOUT, &dead_after, sizeof dead_after);
    timer_stop(&self->timer);
    self->failures = 0;
    self->up = true;
    self->announced = outcome_ok;
    self->events->up(self->context);
}

static void start_connecting(struct tcp_wire *self)
{
    struct link *link = must_alloc(sizeof *link);

    self->current %= self->addresses.count;
    self->link = link;
    link->owner = self;
    uv_tcp_init(self->loop, &link->tcp);
    link->tcp.data = link;
    timer_start(&self->timer, CONNECT_TIMEOUT);

    int error = uv_tcp_connect(&link->request, &link->tcp, &self->addresses.each[self->current].any,
                               on_connected);
    if (error != 0)
        fail_attempt(self, error);
}

/* The name */

static void on_looked_up(void *context, const struct addresses *found)
{
    struct tcp_wire *self = context;
    bool was_waiting = self->addresses.count == 0 && self->lines_up;
    struct outcome why;

    self->look_up = NULL;
    if (found->count > 0)
        self->addresses = *found;
    if (was_waiting && found->count > 0) {
        timer_start(&self->timer, 0);
    } else if (was_waiting) {
        outcome_set(&why, REASON_OFFLINE, "cannot find the host %.100s: %s; check its name",
                    self->server.host, gai_strerror(found->error));
        announce_down(self, &why);
    }
}

static void look_up_name(struct tcp_wire *self)
{
    struct endpoint server = { .port = self->server.port };

    string_copy(server.host, sizeof server.host, self->server.host);
    self->look_up = look_up_start(self->loop, &server, on_looked_up, self);
}

static void on_timer(void *context)
{
    struct tcp_wire *self = context;
    nanos now = clock_now(self->timer.clock);

    if (self->up) {
        lose_link(self, self->write_error);
        return;
    }
    if (self->link) {
        fail_attempt(self, UV_ETIMEDOUT);
        return;
    }
    timer_start(&self->timer, RETRY_DELAY);
    if (!self->look_up && now >= self->next_look_up) {
        self->next_look_up = now + LOOK_UP_INTERVAL;
        look_up_name(self);
    }
    if (self->addresses.count > 0)
        start_connecting(self);
}

/* The lines */

static void on_lines_up(void *context)
{
    struct tcp_wire *self = context;

    self->lines_up = true;
    timer_start(&self->timer, 0);
}

static void on_lines_down(void *context, const char *cause)
{
    struct tcp_wire *self = context;
    struct outcome why;

    outcome_set(&why, REASON_OFFLINE, "%s", cause);
    self->lines_up = false;
    abort_link(self);
    timer_stop(&self->timer);
    announce_down(self, &why);
}

/* A serial port is here only for its modem lines. */
static void on_stray_bytes(void *context UNUSED, const uint8_t *bytes UNUSED, size_t count UNUSED)
{
}

static void on_lines_changed(void *context, line_mask active)
{
    struct tcp_wire *self = context;

    if (self->up)
        self->events->lines(self->context, active);
}

/* The wire */

static void open_wire(struct wire *wire, const struct wire_events *events, void *context)
{
    static const struct wire_events line_events = {
        .up = on_lines_up, .down = on_lines_down, .bytes = on_stray_bytes, .lines = on_lines_changed
    };
    struct tcp_wire *self = tcp_of(wire);

    self->events = events;
    self->context = context;
    self->lines->ops->open(self->lines, &line_events, self);
}

/* Drivers send a line at a time, so a socket that is full has a server that stopped reading. */
static void write_bytes(struct wire *wire, const uint8_t *bytes, size_t count)
{
    struct tcp_wire *self = tcp_of(wire);
    uv_os_fd_t fd = -1;

    if (!self->up || self->write_error || uv_fileno((uv_handle_t *)&self->link->tcp, &fd) != 0)
        return;
    ssize_t sent = send(fd, bytes, count, MSG_NOSIGNAL | MSG_DONTWAIT);

    if (sent == (ssize_t)count)
        return;
    self->write_error = sent < 0 ? uv_translate_sys_error(errno) : UV_ENOBUFS;
    timer_start(&self->timer, 0);
}

static void set_serial(struct wire *wire UNUSED, struct serial_format format UNUSED)
{
}

static bool set_lines(struct wire *wire, line_mask which, line_mask active)
{
    struct wire *lines = tcp_of(wire)->lines;

    return lines->ops->set_lines(lines, which, active);
}

static line_mask read_lines(struct wire *wire)
{
    struct wire *lines = tcp_of(wire)->lines;

    return lines->ops->read_lines(lines);
}

static void say_last_words(struct failsafe *failsafe)
{
    const struct tcp_wire *self = CONTAINER_OF(failsafe, struct tcp_wire, failsafe);
    const struct last_words *words = self->last_words;
    uv_os_fd_t fd = -1;

    if (!words || !self->up || !self->link || uv_fileno((uv_handle_t *)&self->link->tcp, &fd) != 0)
        return;
    for (const char *const *piece = words->pieces; piece && *piece; piece++) {
        poll(NULL, 0, (int)(words->pause / MILLISECONDS));
        send(fd, *piece, strlen(*piece), MSG_NOSIGNAL | MSG_DONTWAIT);
    }
}

static void arm(struct wire *wire, const struct last_words *words)
{
    static const struct last_words none;
    struct tcp_wire *self = tcp_of(wire);

    self->last_words = words;
    if (self->lines->ops->arm)
        self->lines->ops->arm(self->lines, words ? &none : NULL);
}

static void destroy(struct wire *wire)
{
    struct tcp_wire *self = tcp_of(wire);

    failsafe_remove(&self->failsafe);
    self->lines->ops->destroy(self->lines);
    close_link(self);
    if (self->look_up)
        errand_abandon(self->look_up);
    timer_stop(&self->timer);
    free(self);
}

struct wire *tcp_wire_create(uv_loop_t *loop, struct clock *clock, struct server_address server,
                             struct wire *lines)
{
    static const struct wire_ops ops = { .open = open_wire,
                                         .write = write_bytes,
                                         .set_serial = set_serial,
                                         .set_lines = set_lines,
                                         .read_lines = read_lines,
                                         .arm = arm,
                                         .destroy = destroy };
    struct tcp_wire *self = must_alloc(sizeof *self);

    self->wire.ops = &ops;
    self->loop = loop;
    self->server = server;
    self->lines = lines;
    timer_init(&self->timer, clock, on_timer, self);
    self->failsafe.say_last_words = say_last_words;
    failsafe_add(&self->failsafe);
    return &self->wire;
}
