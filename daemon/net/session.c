#include "daemon/net/session.h"

#include "daemon/io/log.h"
#include "daemon/net/access/member.h"
#include "protocol/opening.h"

#define STEPS_A_TURN 128
#define BACKLOG_MAX (64 * 1024)
#define IDLE_BUFFER_MAX (16 * 1024)

static void on_owning(struct client *client, bool owning)
{
    struct session *session = CONTAINER_OF(client, struct session, client);

    session->transport->watch_closely(session->transport, owning);
    member_owning(session->member);
}

static void screen_opening(struct session *session)
{
    enum opening opening = opening_of(&session->input);

    if (opening == OPENING_WEB) {
        log_warning("%s speaks HTTP or TLS, and this is no web port; closed", session->client.name);
        session_depart(session, DEPARTURE_LOST);
    } else if (opening == OPENING_OTHER || session->input_ended) {
        session->phase = SESSION_OPEN;
    }
}

static bool can_serve(const struct session *session)
{
    return session->phase == SESSION_OPEN && !session_is_congested(session) &&
           !member_is_waiting(session->member) &&
           !(session->ops->is_full && session->ops->is_full(session));
}

/* True if it stopped only for want of input. */
static bool serve_input(struct session *session)
{
    struct text *input = &session->input;
    size_t served = 0;
    bool starved = false;

    for (int step = 0; step < STEPS_A_TURN && !starved && can_serve(session); step++) {
        size_t left = input->length - served;
        size_t used = left > 0 ? session->ops->serve(session, input->data + served, left) : 0;

        served += used;
        starved = used == 0;
    }
    text_drop_front(input, served);
    return starved;
}

static void shrink(struct text *buffer)
{
    if (buffer->length == 0 && buffer->capacity > IDLE_BUFFER_MAX)
        text_free(buffer);
}

static void flush(struct session *session)
{
    if (session->ops->catch_up)
        session->ops->catch_up(session);
    if (session->output.length > 0)
        session->transport->send(session->transport, session->output.data, session->output.length);
    text_clear(&session->output);
    shrink(&session->output);
    shrink(&session->input);
}

/* One that was expelled gets no more from the radios, only the answer to revoking its own token. */
static bool owes_reply(const struct session *session)
{
    return member_is_waiting(session->member) ||
           (!session->expelled && session->ops->owes_reply(session));
}

static void take_turn(void *context)
{
    struct session *session = context;
    struct transport *transport = session->transport;

    if (session->phase == SESSION_CLOSED)
        return;
    if (session->phase == SESSION_NEW)
        screen_opening(session);
    bool starved = session->phase == SESSION_NEW || serve_input(session);
    if (starved && session->input_ended && !session->goodbye_waits)
        session_depart(session, DEPARTURE_LOST);
    timer_stop(&session->turn);
    flush(session);

    transport->want_input(transport,
                          starved && !session->input_ended && session->phase < SESSION_DEPARTED);
    if (!starved && can_serve(session))
        session_wake(session);
    if (session->phase == SESSION_DEPARTED && !owes_reply(session)) {
        session->phase = SESSION_CLOSED;
        transport->close(transport);
    }
}

void session_init(struct session *session, const struct session_ops *ops,
                  struct transport *transport, struct station *station, const char *name)
{
    *session = (struct session){ .ops = ops, .transport = transport, .station = station };
    session->phase = ops->speaks_http ? SESSION_OPEN : SESSION_NEW;
    string_copy(session->client.name, sizeof session->client.name, name);
    session->client.owning = on_owning;
    timer_init(&session->turn, station_clock(station), take_turn, session);
}

void session_feed(struct session *session, const char *bytes, size_t count)
{
    if (session->phase >= SESSION_DEPARTED)
        return;
    text_add_bytes(&session->input, bytes, count);
    take_turn(session);
}

void session_end_input(struct session *session)
{
    session->input_ended = true;
    /* The last request may lack its line end. */
    session_feed(session, "\n", 1);
}

void session_wake(struct session *session)
{
    if (!timer_is_running(&session->turn))
        timer_start(&session->turn, 0);
}

bool session_is_congested(const struct session *session)
{
    return session->output.length + session->transport->backlog(session->transport) > BACKLOG_MAX;
}

void session_depart(struct session *session, enum departure departure)
{
    if (session->phase >= SESSION_DEPARTED)
        return;
    session->phase = SESSION_DEPARTED;
    station_client_left(session->station, &session->client, departure);
    member_departed(session->member);
    if (session->ops->departed)
        session->ops->departed(session);
}

void session_tell(struct session *session, enum news news)
{
    session->news |= news;
    session_wake(session);
}

void session_expel(struct session *session)
{
    session->expelled = true;
    session_depart(session, DEPARTURE_LOST);
    session_wake(session);
}

bool session_check_has_rights(const struct session *session, struct outcome *outcome)
{
    return grant_anywhere(session->client.grant) ||
           outcome_fail(outcome, REASON_DENIED,
                        "this address has no rights here; log in with a token from the station's "
                        "owner");
}

void session_destroy(struct session *session)
{
    session_depart(session, DEPARTURE_LOST);
    member_destroy(session->member);
    timer_stop(&session->turn);
    text_free(&session->input);
    text_free(&session->output);
    session->ops->destroy(session);
}
