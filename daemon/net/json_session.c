#include "daemon/net/json_session.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/net/access/member.h"
#include "daemon/net/access/radio_choice.h"
#include "daemon/net/relay.h"
#include "protocol/json/rpc.h"
#include "protocol/json/state.h"

#define WAITING_MAX 2048

/* Enough to log in, so that a client with no rights cannot take much memory. */
#define STRANGER_LINE_MAX 4096

struct part {
    struct waiting *whole;
    struct ticket *ticket;
    char radio[RADIO_NAME_SIZE]; /* by name, since a reload may replace it */
};

/* A request that is answered once each of its radios has answered. */
struct waiting {
    struct waiting *next, **link;
    struct json_session *session;
    struct rpc_id id;
    bool is_stop;
    size_t part_count, unanswered;
    struct outcome *failure; /* the first */
    struct part parts[];
};

struct json_session {
    struct session session;
    struct subscribers *subscribers;
    struct subscription *subscriptions;
    struct relay relay;
    struct waiting *waiting;
    size_t waiting_count;
    size_t searched;    /* how much of an unfinished line is known to hold no line end */
    bool line_too_long; /* and has been refused */
};

static struct json_session *of(const struct session *session)
{
    return CONTAINER_OF(session, struct json_session, session);
}

static bool wants_reply(const struct rpc_id *id)
{
    return id->json[0] != '\0';
}

static void refuse(struct json_session *self, const struct rpc_id *id, const struct outcome *why)
{
    if (wants_reply(id))
        rpc_error(&self->session.output, id, why);
}

/* Results */

static void write_state(struct text *out, const char *key, const struct radio *radio,
                        const struct client *viewer)
{
    struct radio_state state;

    if (!radio) {
        json_raw(out, key, "null");
        return;
    }
    radio_view(radio, viewer, &state);
    json_state(out, key, &state);
}

/* NULL if a reload has removed it meanwhile, or has taken the right to view it. */
static const struct radio *find_viewable(const struct session *session, const char *name)
{
    struct outcome ignored;
    const struct radio *radio = station_find(session->station, name, &ignored);

    return radio && radio_check_rights(radio, &session->client, RIGHT_VIEW, &ignored) ? radio
                                                                                      : NULL;
}

static void write_states(struct text *out, const struct waiting *waiting)
{
    const struct session *session = &waiting->session->session;
    /* A stop is answered at the unkey, when the scan that it ended is still on its way back. */
    const struct client *viewer = waiting->is_stop ? &session->client : NULL;
    bool several = waiting->part_count > 1;

    if (several)
        json_open(out, "result", '[');
    for (size_t i = 0; i < waiting->part_count; i++)
        write_state(out, several ? NULL : "result", find_viewable(session, waiting->parts[i].radio),
                    viewer);
    if (several)
        json_close(out, ']');
}

static void write_radios(struct text *out, struct radios radios)
{
    json_open(out, "result", '[');
    for (size_t i = 0; i < radios.count; i++) {
        const struct radio_config *config = radio_config(radios.first[i]);

        json_open(out, NULL, '{');
        json_string(out, "name", config->name);
        json_caps_members(out, &config->caps);
        json_bool(out, "simulated", config->sim_settings != NULL);
        json_seconds(out, "tx_timeout", config->tx_timeout);
        json_seconds(out, "vfo_settle", config->vfo_settle);
        if (config->rigctld_port)
            json_int(out, "rigctld_port", config->rigctld_port);
        else
            json_raw(out, "rigctld_port", "null");
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void write_subscriptions(struct text *out, const struct subscription *subscriptions)
{
    json_open(out, "result", '{');
    json_open(out, "subscribed", '[');
    for (const struct subscription *each = subscriptions; each; each = each->sibling)
        json_string(out, NULL, radio_config(each->radio)->name);
    json_close(out, ']');
    json_close(out, '}');
}

/* Commands */

static void forget(struct waiting *waiting)
{
    for (size_t i = 0; i < waiting->part_count; i++) {
        if (waiting->parts[i].ticket)
            ticket_cancel(waiting->parts[i].ticket);
    }
    *waiting->link = waiting->next;
    if (waiting->next)
        waiting->next->link = waiting->link;
    waiting->session->waiting_count--;
    free(waiting->failure);
    free(waiting);
}

static void count_answer(struct waiting *waiting)
{
    struct json_session *self = waiting->session;
    struct text *out = &self->session.output;

    if (--waiting->unanswered > 0)
        return;
    if (waiting->failure) {
        refuse(self, &waiting->id, waiting->failure);
    } else if (wants_reply(&waiting->id)) {
        rpc_open_reply(out, &waiting->id);
        write_states(out, waiting);
        rpc_close(out);
    }
    forget(waiting);
    session_wake(&self->session);
}

static void on_answer(void *context, const struct outcome *outcome)
{
    struct part *part = context;
    struct waiting *waiting = part->whole;

    part->ticket = NULL;
    if (outcome->reason != REASON_OK && !waiting->failure) {
        waiting->failure = must_alloc(sizeof *outcome);
        *waiting->failure = *outcome;
    }
    count_answer(waiting);
}

static struct waiting *submit(struct json_session *self, struct client *client,
                              const struct rpc_id *id, struct radios radios,
                              const struct command *command)
{
    struct waiting *waiting = must_alloc(sizeof *waiting + radios.count * sizeof(struct part));

    waiting->session = self;
    waiting->id = *id;
    waiting->is_stop = command->kind == COMMAND_STOP;
    waiting->part_count = radios.count;
    waiting->unanswered = radios.count + 1; /* the caller's count keeps it alive */
    waiting->next = self->waiting;
    waiting->link = &self->waiting;
    if (waiting->next)
        waiting->next->link = &waiting->next;
    self->waiting = waiting;
    self->waiting_count++;
    for (size_t i = 0; i < radios.count; i++) {
        struct part *part = &waiting->parts[i];

        part->whole = waiting;
        string_copy(part->radio, sizeof part->radio, radio_config(radios.first[i])->name);
        part->ticket = radio_request(radios.first[i], client, command, on_answer, part);
    }
    return waiting;
}

static bool submit_if_room(struct json_session *self, struct client *client,
                           const struct rpc_id *id, struct radios radios,
                           const struct command *command, struct outcome *outcome)
{
    if (self->waiting_count < WAITING_MAX) {
        count_answer(submit(self, client, id, radios, command));
        return true;
    }
    /* An unkey is never turned away, even if there is no room to wait for it. */
    if (command_unkeys(command))
        forget(submit(self, client, id, radios, command));
    return outcome_fail(outcome, REASON_LIMIT,
                        "this connection has %d requests waiting%s; read some replies first",
                        WAITING_MAX, command_unkeys(command) ? " (the unkey goes ahead)" : "");
}

static bool run_command(struct json_session *self, struct rpc_request *request,
                        struct radios radios, struct outcome *outcome)
{
    struct command command;

    return rpc_command(request, &radio_config(*radios.first)->caps, &command, outcome) &&
           submit_if_room(self, &self->session.client, &request->id, radios, &command, outcome);
}

static bool run_query(struct json_session *self, struct rpc_request *request, struct radio *radio,
                      struct outcome *outcome)
{
    struct text reply = { 0 };
    struct command command;

    if (!wants_reply(&request->id))
        return true;
    rpc_open_reply(&reply, &request->id);

    bool answered = rpc_command(request, &radio_config(radio)->caps, &command, outcome) &&
                    radio_query(radio, &self->session.client, &command, &reply, outcome);
    rpc_close(&reply);
    if (answered)
        text_add_bytes(&self->session.output, reply.data, reply.length);
    text_free(&reply);
    return answered;
}

/* Requests */

static void answer_at_once(struct json_session *self, const struct rpc_request *request,
                           struct radios radios)
{
    struct text *out = &self->session.output;
    enum action action = request->method->action;

    for (size_t i = 0; i < radios.count && action == ACTION_SUBSCRIBE; i++)
        subscriptions_add(self->subscribers, &self->subscriptions, &self->session, radios.first[i]);
    for (size_t i = 0; i < radios.count && action == ACTION_UNSUBSCRIBE; i++)
        subscriptions_remove(&self->subscriptions, radios.first[i]);
    if (!wants_reply(&request->id))
        return;
    rpc_open_reply(out, &request->id);
    if (action == ACTION_GET_STATE || action == ACTION_RELAY)
        write_state(out, "result", *radios.first, &self->session.client);
    else if (action == ACTION_END_RELAY)
        json_raw(out, "result", "{}");
    else if (action == ACTION_LIST_RADIOS)
        write_radios(out, radios);
    else if (action == ACTION_DISCOVER)
        json_discovery(out, "result");
    else
        write_subscriptions(out, self->subscriptions);
    rpc_close(out);
}

static bool run_relayed(struct json_session *self, const struct rpc_request *request,
                        struct radios radios, struct outcome *outcome)
{
    struct client *client = relay_client(&self->relay, &self->session, request->params, outcome);
    struct rigctld_request words;
    struct radio_state state;
    struct command command;

    if (!client || !radio_check_rights(*radios.first, client, RIGHT_VIEW, outcome))
        return false;
    radio_view(*radios.first, client, &state);
    if (!relay_read_command(request->params, &radio_config(*radios.first)->caps, &state, &words,
                            &command, outcome))
        return false;
    if (command.kind != COMMAND_COUNT)
        return submit_if_room(self, client, &request->id, radios, &command, outcome);
    answer_at_once(self, request, radios);
    return true;
}

static bool run_on_radios(struct json_session *self, struct rpc_request *request,
                          struct radios radios, struct outcome *outcome)
{
    if (request->method->action == ACTION_COMMAND)
        return run_command(self, request, radios, outcome);
    if (request->method->action == ACTION_QUERY)
        return run_query(self, request, *radios.first, outcome);
    if (request->method->action == ACTION_RELAY)
        return run_relayed(self, request, radios, outcome);
    if (request->method->action == ACTION_END_RELAY &&
        !relay_end(&self->relay, &self->session, request->params, outcome))
        return false;
    answer_at_once(self, request, radios);
    subscriptions_catch_up(self->subscriptions);
    return true;
}

static bool run_request(struct json_session *self, struct rpc_request *request,
                        struct outcome *outcome)
{
    struct radios radios;

    if (request->method->action == ACTION_ACCESS)
        return member_serve(self->session.member, request, outcome);

    bool served = radios_choose(&self->session, request, &radios, outcome) &&
                  run_on_radios(self, request, radios, outcome);
    free(radios.first);
    return served;
}

static void serve_line(struct json_session *self, const char *line, size_t length)
{
    struct rpc_request request;
    struct outcome outcome;

    if (strspn(line, " \t\r") >= length)
        return;
    member_heard(self->session.member);
    if (!rpc_parse(line, length, &request, &outcome) || !run_request(self, &request, &outcome))
        refuse(self, &request.id, &outcome);
    rpc_release(&request);
}

static size_t serve(struct session *session, const char *input, size_t length)
{
    struct json_session *self = of(session);
    const char *end = memchr(input + self->searched, '\n', length - self->searched);
    size_t line_length = end ? (size_t)(end - input) : length;
    bool has_rights = grant_anywhere(session->client.grant) != 0;
    size_t limit = has_rights ? (size_t)RPC_LINE_MAX : STRANGER_LINE_MAX;
    struct outcome outcome;

    if (line_length > limit && !self->line_too_long) {
        outcome_set(&outcome, REASON_LIMIT, "a line may have at most %zu bytes%s", limit,
                    has_rights ? "" : " before a login");
        refuse(self, &(struct rpc_id){ "null" }, &outcome);
        self->line_too_long = true;
    }
    if (!end) {
        self->searched = self->line_too_long ? 0 : length;
        return length - self->searched;
    }
    if (!self->line_too_long)
        serve_line(self, input, line_length);
    self->searched = 0;
    self->line_too_long = false;
    return line_length + 1;
}

static void catch_up(struct session *session)
{
    subscriptions_tell_news(of(session)->subscriptions, session);
    subscriptions_catch_up(of(session)->subscriptions);
}

static void departed(struct session *session)
{
    relay_depart(&of(session)->relay);
}

static bool owes_reply(const struct session *session)
{
    return of(session)->waiting != NULL;
}

static void destroy(struct session *session)
{
    struct json_session *self = of(session);

    for (struct waiting *each = self->waiting, *next; each; each = next) {
        next = each->next;
        forget(each);
    }
    relay_release(&self->relay);
    subscriptions_remove(&self->subscriptions, NULL);
    free(self);
}

struct session *json_session_create(struct transport *transport, struct station *station,
                                    struct subscribers *subscribers, const char *name)
{
    static const struct session_ops ops = { .serve = serve,
                                            .catch_up = catch_up,
                                            .departed = departed,
                                            .owes_reply = owes_reply,
                                            .destroy = destroy };
    struct json_session *self = must_alloc(sizeof *self);

    session_init(&self->session, &ops, transport, station, name);
    self->subscribers = subscribers;
    return &self->session;
}
