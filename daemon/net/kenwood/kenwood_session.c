#include "daemon/net/kenwood/kenwood_session.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/net/own_vfo.h"
#include "protocol/kenwood/ts2000.h"

/* A set has no reply, so programs check it with a read. That read waits for the radio, but no
 * longer than they do. */
#define PATIENCE (140 * MILLISECONDS)

struct kenwood_session {
    struct session session;
    struct rigctld_context context;
    struct own_vfo own_vfo;
    /* Commands run in order, so the newest ticket keeps them all in this program's view. */
    struct ticket *ticket;
    struct timer patience; /* runs while that ticket holds back reads */
    bool read_waits;
};

static struct kenwood_session *of(const struct session *session)
{
    return CONTAINER_OF(session, struct kenwood_session, session);
}

static void stop_waiting(void *context)
{
    struct kenwood_session *self = context;

    timer_stop(&self->patience);
    self->read_waits = false;
    session_wake(&self->session);
}

/* The protocol carries no cause, so the log is the one place for it. */
static void note_outcome(void *context, const struct outcome *outcome)
{
    struct kenwood_session *self = context;

    if (outcome->reason == REASON_OK)
        return;
    log_info("%s: refused: %s", self->session.client.name, outcome->message);
    text_add(&self->session.output, TS2000_REFUSED);
}

static void on_answer(void *context, const struct outcome *outcome)
{
    struct kenwood_session *self = context;

    self->ticket = NULL;
    /* A refusal that comes late would be taken for the answer to something else. */
    if (timer_is_running(&self->patience))
        note_outcome(self, outcome);
    else if (outcome->reason != REASON_OK)
        log_warning("%s: a command that seemed to succeed has failed: %s",
                    self->session.client.name, outcome->message);
    stop_waiting(self);
}

/* Such a command names no VFO, and means the one that the program has chosen. */
static bool acts_on_chosen_vfo(const struct command *command)
{
    return command_keys(command) || command->kind == COMMAND_MOVE ||
           (command->kind == COMMAND_KEYER && command->keyer.verb == KEYER_SEND);
}

static void submit(struct kenwood_session *self, const struct command *command)
{
    static const struct outcome stuck = {
        REASON_BUSY, "the radio cannot change to the chosen VFO; is it locked, or keyed?"
    };

    if (acts_on_chosen_vfo(command) && !own_vfo_commit(&self->own_vfo)) {
        note_outcome(self, &stuck);
        return;
    }
    struct ticket *ticket =
        radio_request(self->session.radio, &self->session.client, command, note_outcome, self);

    if (!ticket)
        return;
    if (self->ticket)
        ticket_cancel(self->ticket);
    self->ticket = ticket;
    ticket_redirect(ticket, on_answer, self);
    timer_start(&self->patience, PATIENCE);
}

static void serve_request(struct kenwood_session *self, const struct ts2000_request *request)
{
    struct session *session = &self->session;
    struct radio_state state;
    struct outcome denial;
    struct ts2000_call call = { .request = request,
                                .context = &self->context,
                                .caps = &radio_config(session->radio)->caps,
                                .state = &state,
                                .reply = &session->output };

    if (!radio_check_rights(session->radio, &session->client, RIGHT_VIEW, &denial)) {
        note_outcome(self, &denial);
        return;
    }
    radio_view(session->radio, &session->client, &state);
    ts2000_serve(&call);
    if (call.effect == EFFECT_COMMAND)
        submit(self, &call.command);
    else if (call.effect == EFFECT_CHOSE_VFO)
        own_vfo_restart(&self->own_vfo);
}

static size_t serve(struct session *session, const char *input, size_t length)
{
    struct kenwood_session *self = of(session);
    struct ts2000_request request;
    size_t used = ts2000_scan(input, length, &request);

    self->read_waits =
        timer_is_running(&self->patience) && ts2000_reads(&request) && !session->input_ended;
    if (self->read_waits)
        return 0;
    if (request.name[0])
        serve_request(self, &request);
    return used;
}

static bool is_full(const struct session *session)
{
    return of(session)->read_waits && !session->input_ended;
}

static void departed(struct session *session)
{
    own_vfo_commit(&of(session)->own_vfo);
}

static bool owes_reply(const struct session *session UNUSED)
{
    return false;
}

static void destroy(struct session *session)
{
    struct kenwood_session *self = of(session);

    if (self->ticket)
        ticket_cancel(self->ticket);
    own_vfo_release(&self->own_vfo);
    timer_stop(&self->patience);
    free(self);
}

struct session *kenwood_session_create(struct transport *transport, struct station *station,
                                       struct radio *radio, const char *name)
{
    static const struct session_ops ops = { .serve = serve,
                                            .is_full = is_full,
                                            .departed = departed,
                                            .owes_reply = owes_reply,
                                            .destroy = destroy };
    struct kenwood_session *self = must_alloc(sizeof *self);

    session_init(&self->session, &ops, transport, station, name);
    self->session.phase = SESSION_OPEN; /* no browser can reach a serial port */
    self->session.radio = radio;
    own_vfo_init(&self->own_vfo, &self->session, radio, &self->context);
    timer_init(&self->patience, station_clock(station), stop_waiting, self);
    return &self->session;
}
