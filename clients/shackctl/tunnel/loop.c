#include "clients/shackctl/tunnel/loop.h"

#include <stdlib.h>

#include "clients/shackctl/remote/remote.h"
#include "clients/shackctl/tunnel/ports.h"

#define RETRY_PAUSE (1 * SECONDS)
#define LONGEST_POLL (60 * SECONDS)

struct loop {
    struct session *session;
    const struct target *target;
    struct remote *remote;
    struct tunnel *tunnel;
    struct ports ports;
    bool up;             /* the tunnel has been told that the link is */
    bool ready;          /* the operator has been told that it works */
    bool serving;        /* it has worked, so there is a state to answer from */
    nanos retry;         /* when to connect again, or NEVER */
    struct outcome told; /* the last failure, which is not repeated */
};

static void send_line(void *context, const char *line)
{
    remote_send(((struct loop *)context)->remote, line);
}

static void say(void *context, const char *line)
{
    struct session *session = ((struct loop *)context)->session;

    if (!session->json) {
        session_say(session, "%s", line);
        return;
    }
    cJSON *string = cJSON_CreateString(line);

    session_say_json(session, string);
    cJSON_Delete(string);
}

static void lose_link(struct loop *loop, const struct outcome *why, nanos now)
{
    struct text line = { 0 };

    text_printf(&line, "%s; trying again", why->message);
    if (!outcome_equal(why, &loop->told))
        say(loop, text_string(&line));
    text_free(&line);
    loop->told = *why;
    if (loop->up)
        tunnel_link_down(loop->tunnel, now);
    loop->up = loop->ready = false;
}

static void announce(struct loop *loop)
{
    struct text line = { 0 };

    text_printf(&line, "%s to %s", loop->serving ? "reconnected" : "ready: connected",
                loop->target->name);
    say(loop, text_string(&line));
    text_free(&line);
    loop->ready = loop->serving = true;
    loop->told = outcome_ok;
}

static void hear_station(struct loop *loop, nanos now)
{
    struct text line = { 0 };

    remote_step(loop->remote);
    if (!loop->up && remote_state(loop->remote) == REMOTE_OPEN) {
        loop->up = true;
        tunnel_link_up(loop->tunnel, now);
    }
    while (loop->up && remote_take_line(loop->remote, &line))
        tunnel_hear(loop->tunnel, &line, now);
    text_free(&line);
    if (!loop->ready && tunnel_is_ready(loop->tunnel))
        announce(loop);
}

/* False if trying again cannot help. */
static bool tend_link(struct loop *loop, nanos now)
{
    const struct outcome *failure = remote_failure(loop->remote);
    struct outcome silence;

    hear_station(loop, now);
    if (remote_state(loop->remote) == REMOTE_CLOSED && loop->retry == NEVER) {
        if (failure->reason == REASON_DENIED)
            return session_fail(loop->session, STATUS_UNREACHABLE, failure->reason, "%s",
                                failure->message);
        lose_link(loop, failure, now);
        loop->retry = now + RETRY_PAUSE;
    } else if (tunnel_link_is_dead(loop->tunnel, now)) {
        outcome_set(&silence, REASON_TIMEOUT, "lost the connection to %s: no answer for %d s",
                    loop->target->name, (int)(TUNNEL_DEAD_AFTER / SECONDS));
        lose_link(loop, &silence, now);
        loop->retry = now;
    }
    if (now >= loop->retry) {
        loop->retry = NEVER;
        remote_connect(loop->remote);
    }
    return true;
}

/* Waits, and reads from the programs. False once a signal has come. */
static bool wait_until(struct loop *loop, nanos deadline)
{
    enum { SIGNALS, STATION, PORTS };
    size_t count = PORTS + (loop->serving ? loop->ports.count : 0);
    struct pollfd *fds = must_alloc(count * sizeof *fds);
    nanos left = MIN(deadline - link_now(), LONGEST_POLL);

    fds[SIGNALS] = (struct pollfd){ .fd = loop->session->signal_fd, .events = POLLIN };
    fds[STATION] = remote_pollfd(loop->remote);
    if (loop->serving)
        ports_watch(&loop->ports, fds + PORTS);
    poll(fds, count, left > 0 ? (int)(left / MILLISECONDS) + 1 : 0);
    if (loop->serving)
        ports_take(&loop->ports, fds + PORTS);

    bool goes_on = !fds[SIGNALS].revents;
    free(fds);
    return goes_on;
}

static bool turn(struct loop *loop)
{
    nanos now = link_now();

    if (!tend_link(loop, now))
        return false;
    nanos next = tunnel_run(loop->tunnel, now);

    /* With its replies gone, a program that was held back may be served again. */
    if (ports_flush(&loop->ports))
        next = now;
    next = MIN(next, loop->retry);
    return wait_until(loop, MIN(next, remote_deadline(loop->remote)));
}

static bool open_ports(struct loop *loop, const struct offer *offers, size_t count)
{
    struct outcome why;
    char line[128];

    for (size_t i = 0; i < count; i++) {
        struct far_radio *radio = tunnel_add_radio(loop->tunnel, offers[i].radio);

        if (!ports_listen(&loop->ports, radio, offers[i].port, &why))
            return session_fail(loop->session, STATUS_REFUSED, why.reason,
                                "%s; choose another with %s=PORT", why.message, offers[i].radio);
    }
    for (size_t i = 0; i < count; i++) {
        string_format(line, sizeof line, "%s: rigctld on localhost:%d", offers[i].radio,
                      offers[i].port);
        say(loop, line);
    }
    return true;
}

bool tunnel_serve(struct session *session, const struct target *target, const struct offer *offers,
                  size_t count, nanos grace)
{
    struct loop loop = { .session = session, .target = target, .retry = NEVER };
    const struct tunnel_host host = { send_line, say, &loop };

    loop.remote = remote_create(target, session->timeout);
    loop.tunnel = tunnel_create(&host, grace);
    if (open_ports(&loop, offers, count)) {
        remote_connect(loop.remote);
        while (turn(&loop))
            continue;
    }
    ports_close(&loop.ports);
    tunnel_destroy(loop.tunnel);
    remote_destroy(loop.remote);
    return session->status == STATUS_DONE;
}
