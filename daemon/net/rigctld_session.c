#include "daemon/net/rigctld_session.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/own_vfo.h"
#include "protocol/rigctld/verbs.h"

#define SLOTS_MAX 256

/* How long an owner may go unread. It outlasts the slowest change-over. */
#define UNREAD_MAX (4 * SECONDS)

/* A reply that waits for the radio, or for the replies before it. */
struct slot {
    struct slot *next;
    struct rigctld_session *session;
    struct rigctld_request request;
    struct rigctld_context context;
    struct text reply;
    struct ticket *ticket; /* NULL once the reply is whole */
    nanos due;             /* when to stop waiting, or NEVER */
    bool is_goodbye;
};

struct rigctld_session {
    struct session session;
    struct rigctld_context context;
    struct own_vfo own_vfo;
    struct slot *first, *last;
    size_t slot_count;
    struct ticket *promise;  /* the newest command that was answered before the radio had it */
    struct slot *morse_wait; /* the \wait_morse that later requests wait for */
    struct slot *postponed;  /* the first of those; none has been run */
    bool morse_was_cut, said_goodbye;
    struct timer patience, unread;
};

static struct rigctld_session *of(const struct session *session)
{
    return CONTAINER_OF(session, struct rigctld_session, session);
}

static nanos now(const struct rigctld_session *self)
{
    return clock_now(self->patience.clock);
}

static void call_on_own_view(struct rigctld_session *self, struct rigctld_call *call)
{
    struct radio_state state;
    struct outcome refusal;

    if (!radio_check_rights(self->session.radio, &self->session.client, RIGHT_VIEW, &refusal) &&
        strcmp(call->request->verb->name, "quit") != 0) {
        rigctld_report(call->reply, reason_hamlib_code(refusal.reason));
        return;
    }
    radio_view(self->session.radio, &self->session.client, &state);
    call->caps = &radio_config(self->session.radio)->caps;
    call->state = &state;
    rigctld_serve(call);
    call->state = NULL;
}

static struct slot *add_slot(struct rigctld_session *self, const struct rigctld_request *request)
{
    struct slot *slot = must_alloc(sizeof *slot);

    *slot = (struct slot){ .session = self, .request = *request, .due = NEVER };
    *(self->last ? &self->last->next : &self->first) = slot;
    self->last = slot;
    self->slot_count++;
    return slot;
}

static void drop_first_slot(struct rigctld_session *self)
{
    struct slot *slot = self->first;

    self->first = slot->next;
    if (!self->first)
        self->last = NULL;
    self->slot_count--;
    if (slot->ticket)
        ticket_cancel(slot->ticket);
    text_free(&slot->reply);
    free(slot);
}

/* The reads behind a set were served as if it would succeed. */
static void read_again_after(struct slot *failed)
{
    for (struct slot *slot = failed->next; slot != failed->session->postponed; slot = slot->next) {
        struct rigctld_call call = { .request = &slot->request,
                                     .context = &slot->context,
                                     .reply = &slot->reply };

        if (!slot->request.verb || !(slot->request.verb->flags & VERB_READS))
            return;
        text_clear(&slot->reply);
        call_on_own_view(failed->session, &call);
    }
}

static void finish_slot(struct slot *slot, int code)
{
    bool kept_waiting = slot->ticket != NULL;

    slot->ticket = NULL;
    rigctld_report(&slot->reply, code);
    if (kept_waiting && timer_is_running(&slot->session->own_vfo.timer))
        own_vfo_restart(&slot->session->own_vfo);
}

static void on_answer(void *context, const struct outcome *outcome)
{
    struct slot *slot = context;

    if (slot == slot->session->morse_wait) {
        slot->session->morse_wait = NULL;
        slot->session->morse_was_cut = outcome->reason != REASON_OK;
    }
    finish_slot(slot, reason_hamlib_code(outcome->reason));
    if (outcome->reason != REASON_OK) {
        /* The protocol carries only a number, so the log is the one place for the cause. */
        log_info("%s: %s failed: %s", slot->session->session.client.name, slot->request.verb->name,
                 outcome->message);
        read_again_after(slot);
    }
    session_wake(&slot->session->session);
}

static void on_promise_settled(void *context, const struct outcome *outcome)
{
    struct rigctld_session *self = context;

    self->promise = NULL;
    if (outcome->reason != REASON_OK)
        log_warning("%s: a command that was already answered has failed: %s",
                    self->session.client.name, outcome->message);
    session_wake(&self->session);
}

/* Commands run in order, so the newest ticket is enough to keep them all in this client's view. */
static void promise(struct rigctld_session *self, struct slot *slot)
{
    if (self->promise)
        ticket_cancel(self->promise);
    self->promise = slot->ticket;
    ticket_redirect(self->promise, on_promise_settled, self);
    finish_slot(slot, RPRT_OK);
}

/* Until when a slot holds back the replies, or 0 if it does not. */
static nanos held_until(const struct rigctld_session *self, const struct slot *slot)
{
    bool waits = slot->ticket || (slot->is_goodbye && (self->promise || self->own_vfo.ticket));

    return waits && now(self) < slot->due ? slot->due : 0;
}

static void send_replies(struct rigctld_session *self)
{
    while (self->first && self->first != self->postponed) {
        struct slot *slot = self->first;
        nanos until = held_until(self, slot);

        if (until != 0) {
            timer_start_at(&self->patience, until);
            return;
        }
        if (slot->ticket)
            promise(self, slot);
        text_add(&self->session.output, text_string(&slot->reply));
        drop_first_slot(self);
    }
    timer_stop(&self->patience);
}

static bool is_for_keyer(const struct command *command, enum keyer_verb verb)
{
    return command->kind == COMMAND_KEYER && command->keyer.verb == verb;
}

static bool transmits(const struct command *command)
{
    return command_keys(command) || is_for_keyer(command, KEYER_SEND);
}

static void submit(struct rigctld_session *self, struct slot *slot, const struct command *command)
{
    struct outcome refusal;

    if (self->morse_was_cut && transmits(command)) {
        outcome_set(&refusal, REASON_CANCELLED, "the Morse that it waited for was cut short");
        on_answer(slot, &refusal);
        return;
    }
    if (rigctld_acts_on_active_vfo(command) && !own_vfo_commit(&self->own_vfo) &&
        transmits(command) &&
        radio_check_rights(self->session.radio, &self->session.client, command_needs(command),
                           &refusal)) {
        outcome_set(&refusal, REASON_BUSY,
                    "the radio cannot change to the chosen VFO; is it locked, or keyed?");
        on_answer(slot, &refusal);
        return;
    }
    if (command_is_for_dial(command))
        slot->due = now(self) + RIGCTLD_PROMISE_AFTER;
    slot->ticket =
        radio_request(self->session.radio, &self->session.client, command, on_answer, slot);
    if (slot->ticket && is_for_keyer(command, KEYER_WAIT))
        self->morse_wait = slot;
}

static void run(struct rigctld_session *self, struct slot *slot)
{
    struct rigctld_call call = { .request = &slot->request,
                                 .context = &self->context,
                                 .reply = &slot->reply };

    slot->context = self->context;
    call_on_own_view(self, &call);
    if (call.effect == EFFECT_COMMAND) {
        submit(self, slot, &call.command);
    } else if (call.effect == EFFECT_CHOSE_VFO) {
        own_vfo_restart(&self->own_vfo);
    } else if (call.effect == EFFECT_QUIT) {
        slot->is_goodbye = true;
        slot->due = now(self) + RIGCTLD_LINGER;
        session_depart(&self->session, DEPARTURE_ON_PURPOSE);
    }
}

/* Requests behind \wait_morse */

/* After a message that was cut short they all run, but none of them transmits. */
static void run_postponed(struct rigctld_session *self)
{
    while (self->postponed && (self->morse_was_cut || !self->morse_wait)) {
        struct slot *slot = self->postponed;

        self->postponed = slot->next;
        run(self, slot);
    }
    if (self->morse_was_cut)
        self->morse_wait = NULL;
    self->morse_was_cut = false;
}

static void stop_postponing(struct rigctld_session *self)
{
    self->morse_was_cut = true;
    run_postponed(self);
}

static void postpone(struct rigctld_session *self, const struct rigctld_request *request)
{
    struct rigctld_context context = self->context;
    struct text reply = { 0 };
    struct rigctld_call trial = { .request = request, .context = &context, .reply = &reply };

    call_on_own_view(self, &trial);
    text_free(&reply);
    struct slot *slot = add_slot(self, request);

    if (!self->postponed)
        self->postponed = slot;
    if (trial.effect == EFFECT_QUIT) {
        self->said_goodbye = true;
        self->session.goodbye_waits =
            radio_config(self->session.radio)->on_disconnect != DISCONNECT_UNKEY;
    } else if (trial.effect == EFFECT_COMMAND &&
               (command_unkeys(&trial.command) || is_for_keyer(&trial.command, KEYER_STOP))) {
        stop_postponing(self);
    }
}

/* The session */

static void serve_request(struct rigctld_session *self, const struct rigctld_request *request)
{
    if (self->morse_wait)
        postpone(self, request);
    else if (self->first || !(request->verb->flags & VERB_READS))
        run(self, add_slot(self, request));
    else
        call_on_own_view(self, &(struct rigctld_call){ .request = request,
                                                       .context = &self->context,
                                                       .reply = &self->session.output });
}

static size_t serve(struct session *session, const char *input, size_t length)
{
    struct rigctld_session *self = of(session);
    struct rigctld_request request;
    size_t used = 0;

    if (self->said_goodbye)
        return length;
    run_postponed(self);
    enum scan_result result = rigctld_scan(input, length, self->context.vfo_mode, &request, &used);

    if (result == SCAN_REQUEST) {
        serve_request(self, &request);
    } else if (result == SCAN_UNKNOWN) {
        /* Only what looks like a command is quoted: a login sent to the wrong port has a token. */
        int quoted = input[0] == '\\' ? (int)(used < 40 ? used : 40) : 1;

        log_debug("%s: ignored \"%.*s\", which is no command", session->client.name, quoted, input);
    } else if (result == SCAN_INCOMPLETE && length > RIGCTLD_REQUEST_MAX) {
        log_warning("%s: a request is longer than %d bytes; closed", session->client.name,
                    RIGCTLD_REQUEST_MAX);
        session_depart(session, DEPARTURE_LOST);
        request.verb = NULL;
        rigctld_report(&add_slot(self, &request)->reply, RPRT_INVALID);
    }
    return used;
}

static bool is_full(const struct session *session)
{
    return of(session)->slot_count >= SLOTS_MAX;
}

static void ignore_answer(void *context UNUSED, const struct outcome *outcome UNUSED)
{
}

/* Its unkey, or the end of its connection, may be among what has not been read. */
static void on_unread(void *context)
{
    struct session *session = context;
    const struct command unkey = { .kind = COMMAND_SET_PTT, .habitual = true };

    if (session->client.transmitters == 0)
        return;
    log_warning("%s: it has %d requests waiting, and cannot be heard; unkeying",
                session->client.name, SLOTS_MAX);
    struct ticket *ticket =
        radio_request(session->radio, &session->client, &unkey, ignore_answer, NULL);

    if (ticket)
        ticket_cancel(ticket);
}

static void catch_up(struct session *session)
{
    struct rigctld_session *self = of(session);

    run_postponed(self);
    send_replies(self);
    if (!is_full(session))
        timer_stop(&self->unread);
    else if (!timer_is_running(&self->unread))
        timer_start(&self->unread, UNREAD_MAX);
}

static void departed(struct session *session)
{
    stop_postponing(of(session));
    own_vfo_commit(&of(session)->own_vfo);
}

static bool owes_reply(const struct session *session)
{
    return of(session)->first != NULL;
}

static void destroy(struct session *session)
{
    struct rigctld_session *self = of(session);

    while (self->first)
        drop_first_slot(self);
    if (self->promise)
        ticket_cancel(self->promise);
    own_vfo_release(&self->own_vfo);
    timer_stop(&self->patience);
    timer_stop(&self->unread);
    free(self);
}

static void on_patience(void *context)
{
    session_wake(context);
}

struct session *rigctld_session_create(struct transport *transport, struct station *station,
                                       struct radio *radio, const char *name)
{
    static const struct session_ops ops = { .serve = serve,
                                            .is_full = is_full,
                                            .catch_up = catch_up,
                                            .departed = departed,
                                            .owes_reply = owes_reply,
                                            .destroy = destroy };
    struct rigctld_session *self = must_alloc(sizeof *self);
    struct clock *clock = station_clock(station);

    session_init(&self->session, &ops, transport, station, name);
    self->session.radio = radio;
    own_vfo_init(&self->own_vfo, &self->session, radio, &self->context);
    timer_init(&self->patience, clock, on_patience, &self->session);
    timer_init(&self->unread, clock, on_unread, &self->session);
    return &self->session;
}
