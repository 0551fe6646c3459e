#include "daemon/net/flrig/flrig_session.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/flrig/promise.h"
#include "protocol/flrig/http.h"
#include "protocol/flrig/methods.h"
#include "protocol/rigctld/call.h"

/* It serves one call at a time, as its clients send them. */
struct flrig_session {
    struct session session;
    struct leases *leases;
    struct tenant tenant;
    struct xmlrpc_call call;
    struct ticket *ticket;
    struct timer patience;
    bool told_to_continue, closes;
    bool shows_refused_freq;
};

static struct flrig_session *of(const struct session *session)
{
    return CONTAINER_OF(session, struct flrig_session, session);
}

static void reply(struct flrig_session *self, const struct text *value,
                  const struct outcome *outcome)
{
    struct text xml = { 0 };

    if (outcome->reason == REASON_OK)
        xmlrpc_result(&xml, value);
    else
        xmlrpc_fault(&xml, outcome);
    http_write_reply(&self->session.output, &xml, self->closes);
    text_free(&xml);
    tenant_answered(&self->tenant);
}

static bool is_fldigi_calling(const struct flrig_session *self, const char *method)
{
    return strcmp(self->call.method, method) == 0 && strcasestr(self->call.client_id, "fldigi");
}

static void on_answer(void *context, const struct outcome *outcome)
{
    struct flrig_session *self = context;

    self->ticket = NULL;
    timer_stop(&self->patience);
    /* Hamlib and fldigi drop the message, so the log is the one place for the cause. */
    if (outcome->reason != REASON_OK)
        log_info("%s: %s failed: %s", self->session.client.name, self->call.method,
                 outcome->message);
    if (is_fldigi_calling(self, "rig.set_vfo"))
        self->shows_refused_freq = outcome->reason != REASON_OK;
    reply(self, &(struct text){ 0 }, outcome);
    session_wake(&self->session);
}

/* The tuning waits for an unkey, which its client cannot send until it has this answer. */
static void promise(void *context)
{
    struct flrig_session *self = context;

    promises_keep(leases_promises(self->leases), &self->tenant, self->ticket);
    on_answer(self, &outcome_ok);
}

/* fldigi ignores the fault, and would show and log a refused frequency until its poll gives a new
 * one. So one poll is 1 Hz out, and the next puts the display right. */
static void correct_fldigi(struct flrig_session *self, struct radio_state *state)
{
    if (!self->shows_refused_freq || !is_fldigi_calling(self, "rig.get_vfo"))
        return;
    self->shows_refused_freq = false;
    state->dial.vfos[state->dial.active].freq += HZ;
}

static void run_call(struct flrig_session *self)
{
    struct radio *radio = self->session.radio;
    struct client *client = leases_note_call(self->leases, &self->tenant, flrig_keys(&self->call));
    struct radio_state state;
    struct text value = { 0 };
    struct flrig_call call = {
        .request = &self->call, .caps = &radio_config(radio)->caps, .state = &state, .value = &value
    };

    radio_view(radio, client, &state);
    promises_show(leases_promises(self->leases), &self->tenant, &state.dial);
    correct_fldigi(self, &state);
    if (radio_check_rights(radio, client, RIGHT_VIEW, &call.failure) && flrig_serve(&call) &&
        call.has_command) {
        self->tenant.waiting = true;
        self->ticket = radio_request(radio, client, &call.command, on_answer, self);
        if (self->ticket && state.ptt && !call.caps->retunes_keyed &&
            command_is_for_dial(&call.command))
            timer_start(&self->patience, RIGCTLD_PROMISE_AFTER);
    } else {
        reply(self, &value, &call.failure);
    }
    text_free(&value);
}

static void serve_request(struct flrig_session *self, const struct http_request *request)
{
    struct outcome fault;

    self->told_to_continue = false;
    self->closes = request->closes;
    if (xmlrpc_read(request->body, request->body_length, &self->call, &fault)) {
        string_format(self->tenant.program, sizeof self->tenant.program, "%s %s", request->agent,
                      self->call.client_id);
        run_call(self);
    } else {
        reply(self, NULL, &fault);
    }
    if (self->closes)
        session_depart(&self->session, DEPARTURE_LOST);
}

static size_t serve(struct session *session, const char *input, size_t length)
{
    struct flrig_session *self = of(session);
    struct http_request request;

    switch (http_scan(input, length, radio_config(session->radio)->logger.flrig_hosts, &request)) {
    case HTTP_REQUEST:
        serve_request(self, &request);
        return request.size;
    case HTTP_REFUSED:
        log_warning("%s: %s; closed", session->client.name, request.refusal.message);
        http_write_refusal(&session->output, &request.refusal);
        session_depart(session, DEPARTURE_LOST);
        return length;
    case HTTP_AWAITS_CONTINUE:
        if (!self->told_to_continue)
            text_add(&session->output, HTTP_CONTINUE);
        self->told_to_continue = true;
        return 0;
    default:
        return 0;
    }
}

static bool is_waiting(const struct session *session)
{
    return of(session)->ticket != NULL;
}

/* The session may linger long after its last reply, and must not hold a lease meanwhile. */
static void catch_up(struct session *session)
{
    if (session->phase >= SESSION_DEPARTED && !is_waiting(session))
        tenant_leave(&of(session)->tenant);
}

static void destroy(struct session *session)
{
    struct flrig_session *self = of(session);

    if (self->ticket)
        ticket_cancel(self->ticket);
    timer_stop(&self->patience);
    tenant_leave(&self->tenant);
    free(self);
}

struct session *flrig_session_create(struct transport *transport, struct station *station,
                                     struct radio *radio, const char *name, struct leases *leases,
                                     const char *address)
{
    static const struct session_ops ops = { .speaks_http = true,
                                            .serve = serve,
                                            .is_full = is_waiting,
                                            .catch_up = catch_up,
                                            .owes_reply = is_waiting,
                                            .destroy = destroy };
    struct flrig_session *self = must_alloc(sizeof *self);

    session_init(&self->session, &ops, transport, station, name);
    self->session.radio = radio;
    self->leases = leases;
    timer_init(&self->patience, station_clock(station), promise, self);
    self->tenant.session = &self->session;
    self->tenant.connected_at = clock_now(station_clock(station));
    string_copy(self->tenant.address, sizeof self->tenant.address, address);
    return &self->session;
}
