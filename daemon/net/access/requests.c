/* The JSON methods about a connection. */
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/access/roll.h"
#include "protocol/json/write.h"

#define HEARTBEAT_MIN (500 * MILLISECONDS)
#define HEARTBEAT_MAX (60 * SECONDS)

static bool serve_whoami(struct member *member, const cJSON *params UNUSED, struct text *out,
                         struct outcome *outcome UNUSED)
{
    json_open(out, NULL, '{');
    json_string(out, "name", member->session->client.name);
    json_string_or_null(out, "token", member->identity.token);
    json_open(out, "rights", '{');
    for (struct radio *const *radio = station_radios(member->session->station); *radio; radio++) {
        const char *name = radio_config(*radio)->name;
        unsigned rights = grant_rights(&member->grant, name);

        if (!rights)
            continue;
        json_open(out, name, '[');
        for (unsigned right = RIGHT_VIEW; right <= RIGHT_ADMIN; right <<= 1) {
            if (rights & right)
                json_string(out, NULL, right_name(right));
        }
        json_close(out, ']');
    }
    json_close(out, '}');
    json_close(out, '}');
    return true;
}

/* Logging in */

static bool log_in(struct member *member, struct outcome *outcome)
{
    const struct token *token = tokens_match(member->access->tokens, &member->offered);

    if (!access_check_may_log_in(member->access, &member->identity, outcome))
        return false;
    if (!token)
        return outcome_fail(outcome, REASON_DENIED,
                            "the token is wrong, or was revoked; ask the station's owner for one");
    string_copy(member->identity.token, sizeof member->identity.token, token->name);
    log_info("%s: logged in with token %s", member->session->client.name, token->name);
    member_review(member);
    access_note_roll_changed(member->access);
    return true;
}

/* A right token waits too: if only wrong ones did, a guesser need not wait for the answer. */
void member_try_gate(void *context)
{
    struct member *member = context;
    struct access *access = member->access;
    nanos now = clock_now(access->clock);
    nanos opens = gate_opens(&access->gate, &member->identity.address);
    struct outcome outcome = outcome_ok;
    struct text result = { 0 };

    if (now < opens) {
        timer_start_at(&member->gate_turn, opens);
        return;
    }
    if (log_in(member, &outcome)) {
        serve_whoami(member, NULL, &result, &outcome);
    } else {
        log_warning("%s: login refused: %s", member->session->client.name, outcome.message);
        gate_note_failure(&access->gate, &member->identity.address, now);
    }
    member_answer(member, text_string(&result), &outcome);
    text_free(&result);
}

static bool serve_login(struct member *member, const cJSON *params, struct text *out UNUSED,
                        struct outcome *outcome UNUSED)
{
    struct access *access = member->access;
    nanos opens = gate_opens(&access->gate, &member->identity.address);

    member->offered = token_hash_of(json_member_text(params, "token"));
    member->wait = WAIT_GATE;
    /* Through the timer even if the gate is open, so that it cannot overtake those that wait. */
    timer_start_at(&member->gate_turn,
                   opens > clock_now(access->clock) ? opens : clock_now(access->clock));
    return true;
}

/* The rest */

static bool serve_heartbeat(struct member *member, const cJSON *params, struct text *out,
                            struct outcome *outcome)
{
    const cJSON *seconds = json_member(params, "seconds");
    const cJSON *closing = json_member(params, "close_after");
    nanos close_after = 0;
    int64_t zero = 0;

    if (closing &&
        !param_take_seconds(closing, HEARTBEAT_MIN, HEARTBEAT_MAX, &close_after, outcome))
        return false;
    if (json_integer(seconds, 0, 0, &zero))
        member->heartbeat = 0;
    else if (!param_take_seconds(seconds, HEARTBEAT_MIN, HEARTBEAT_MAX, &member->heartbeat,
                                 outcome))
        return false;
    member->close_after = close_after;
    member_heard(member);
    text_add(out, "{}");
    return true;
}

/* Where the others are, and what their tokens are called, is not for a mere viewer. */
static void write_client(struct text *out, const struct member *member, bool in_full)
{
    const struct client *client = &member->session->client;
    char name[CLIENT_NAME_SIZE];

    string_format(name, sizeof name, "%.*s client %u", (int)strcspn(client->name, " "),
                  client->name, member->number);
    json_open(out, NULL, '{');
    json_string(out, "name", in_full ? client->name : name);
    json_string_or_null(out, "token", in_full ? member->identity.token : NULL);
    json_int(out, "since", member->since / SECONDS);
    json_bool(out, "transmitting", client->transmitters > 0);
    json_close(out, '}');
}

static bool serve_list_clients(struct member *member, const cJSON *params UNUSED, struct text *out,
                               struct outcome *outcome)
{
    bool is_operator = grant_anywhere(&member->grant) & RIGHTS_TO_STOP;

    if (!session_check_has_rights(member->session, outcome))
        return false;
    json_open(out, NULL, '[');
    for (const struct member *each = member->access->first; each; each = each->next) {
        if (member_is_listed(each))
            write_client(out, each, is_operator || each == member);
    }
    json_close(out, ']');
    return true;
}

static const struct {
    access_request *serve;
    bool for_admin;
} requests[] = {
    [ACCESS_LOGIN] = { serve_login, false },
    [ACCESS_WHOAMI] = { serve_whoami, false },
    [ACCESS_HEARTBEAT] = { serve_heartbeat, false },
    [ACCESS_LIST_CLIENTS] = { serve_list_clients, false },
    [ACCESS_CREATE_TOKEN] = { serve_create_token, true },
    [ACCESS_LIST_TOKENS] = { serve_list_tokens, true },
    [ACCESS_REVOKE_TOKEN] = { serve_revoke_token, true },
};

static bool check_strings(const struct rpc_request *request, struct outcome *outcome)
{
    for (const struct param *param = request->method->params; param->name; param++) {
        const cJSON *item = json_member(request->params, param->name);

        if (request->method->access != ACCESS_HEARTBEAT && !cJSON_IsString(item))
            return param_refuse(item, "a string", outcome);
    }
    return true;
}

bool member_serve(struct member *member, const struct rpc_request *request, struct outcome *outcome)
{
    enum access_verb verb = request->method->access;
    struct text result = { 0 };

    if (!member)
        return outcome_fail(outcome, REASON_DENIED, "this connection has not been admitted");
    if (requests[verb].for_admin && !(member->grant.everywhere & RIGHT_ADMIN))
        return outcome_fail(outcome, REASON_DENIED,
                            "this needs the right \"admin\" on every radio; ask the station's "
                            "owner for it");
    member->id = request->id;

    bool served = check_strings(request, outcome) &&
                  requests[verb].serve(member, request->params, &result, outcome);
    if (served && !member_is_waiting(member))
        member_answer(member, text_string(&result), &outcome_ok);
    text_free(&result);
    return served;
}
