/* The JSON methods that make, list and revoke tokens. */
#include <string.h>

#include "daemon/io/log.h"
#include "daemon/net/access/roll.h"
#include "protocol/grant_spelling.h"
#include "protocol/json/write.h"

static void write_rights(struct text *out, const struct grant *grant)
{
    struct text rights = { 0 };

    grant_print(grant, &rights);
    json_string(out, "rights", text_string(&rights));
    text_free(&rights);
}

/* Holds the result back until the change is on disk. */
static void await_disk(struct member *member, enum member_wait wait, const struct text *result)
{
    member->change = tokens_last_change(member->access->tokens);
    if (member->change == 0)
        return;
    member->wait = wait;
    text_add(&member->result, text_string(result));
}

void answer_those_awaiting_tokens(void *context, uint64_t change, const struct outcome *outcome)
{
    const struct access *access = context;

    if (outcome->reason != REASON_OK)
        log_error("the tokens are not saved: %s", outcome->message);
    for (struct member *each = access->first; each; each = each->next) {
        struct outcome answer = *outcome;

        if ((each->wait != WAIT_CREATED && each->wait != WAIT_REVOKED) || each->change > change)
            continue;
        if (outcome->reason != REASON_OK)
            outcome_set(&answer, REASON_STORAGE, "%s: %s",
                        each->wait == WAIT_CREATED
                            ? "no token was made"
                            : "the token is revoked only until shackd restarts, so try again",
                        outcome->message);
        member_answer(each, text_string(&each->result), &answer);
        text_free(&each->result);
    }
}

static bool read_rights(const struct station *station, const char *text, struct grant *grant,
                        struct outcome *outcome)
{
    if (!grant_parse(text, grant, outcome))
        return false;
    for (size_t i = 0; i < grant->count; i++) {
        if (!station_find(station, grant->radios[i].name, outcome))
            return false;
    }
    return grant_anywhere(grant) ||
           outcome_fail(outcome, REASON_INVALID, "a token needs some right, such as view");
}

bool serve_create_token(struct member *member, const cJSON *params, struct text *out,
                        struct outcome *outcome)
{
    struct access *access = member->access;
    const char *name = json_member_text(params, "name");
    char secret[TOKEN_SECRET_SIZE];
    struct grant grant;

    if (!read_rights(member->session->station, json_member_text(params, "rights"), &grant,
                     outcome) ||
        !tokens_add(access->tokens, name, &grant, clock_utc(access->clock, NULL) / SECONDS, secret,
                    outcome))
        return false;
    log_info("%s: made token %s", member->session->client.name, name);
    json_open(out, NULL, '{');
    json_string(out, "name", name);
    write_rights(out, &grant);
    json_string(out, "secret", secret);
    json_bool(out, "stored", tokens_last_change(access->tokens) != 0);
    json_close(out, '}');
    await_disk(member, WAIT_CREATED, out);
    return true;
}

static int connections_of(const struct access *access, const struct token *token)
{
    int count = 0;

    for (const struct member *each = access->first; each; each = each->next)
        count += member_is_listed(each) && strcmp(each->identity.token, token->name) == 0;
    return count;
}

bool serve_list_tokens(struct member *member, const cJSON *params UNUSED, struct text *out,
                       struct outcome *outcome UNUSED)
{
    const struct token *token = NULL;

    json_open(out, NULL, '[');
    for (size_t i = 0; (token = tokens_at(member->access->tokens, i)) != NULL; i++) {
        json_open(out, NULL, '{');
        json_string(out, "name", token->name);
        write_rights(out, &token->grant);
        json_int(out, "created", token->created);
        json_int(out, "connections", connections_of(member->access, token));
        json_close(out, '}');
    }
    json_close(out, ']');
    return true;
}

bool serve_revoke_token(struct member *member, const cJSON *params, struct text *out,
                        struct outcome *outcome)
{
    const char *name = json_member_text(params, "name");

    if (!tokens_remove(member->access->tokens, name, outcome))
        return false;
    log_info("%s: revoked token %s", member->session->client.name, name);
    text_add(out, "{}");
    await_disk(member, WAIT_REVOKED, out);
    access_review(member->access);
    return true;
}
