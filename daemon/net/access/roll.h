/* The inside of access, for the files of this folder. */
#pragma once

#include "daemon/net/access/access.h"
#include "daemon/net/access/gate.h"
#include "daemon/net/access/member.h"
#include "daemon/net/access/senders.h"
#include "daemon/net/access/tokens.h"

enum member_wait { WAIT_NONE, WAIT_GATE, WAIT_CREATED, WAIT_REVOKED };

/* An admitted session. */
struct member {
    struct member *next, **link; /* oldest first */
    struct access *access;
    struct session *session;
    struct identity identity;
    struct grant grant;
    unsigned number;
    nanos since;          /* UTC */
    struct timer welcome; /* runs while it has no rights */
    nanos heartbeat;      /* 0 is off */
    struct timer silence;
    nanos close_after; /* 0 is never */
    struct timer closing;

    /* The request that it waits for. */
    enum member_wait wait;
    struct rpc_id id;
    struct token_hash offered;
    struct timer gate_turn;
    uint64_t change;    /* of the tokens */
    struct text result; /* to send once that is on disk */
};

struct access {
    struct clock *clock;
    struct config *config; /* held */
    struct tokens *tokens;
    struct senders senders;
    struct gate gate;
    struct member *first, **end;
    unsigned admitted;
    struct timer roll_changed;
};

/* access.c */

/* Fails unless a token may come this way. */
bool access_check_may_log_in(const struct access *access, const struct identity *identity,
                             struct outcome *outcome);
/* False, with no rights at all, if its token does not hold any more. */
bool access_grant(const struct access *access, const struct identity *identity,
                  struct grant *grant);
/* After a change of the rules or the tokens. */
void access_review(struct access *access);
void access_note_roll_changed(struct access *access);

/* member.c */

void member_create(struct access *access, struct session *session, const struct identity *identity);
/* Works out its rights afresh. True if they have changed. */
bool member_review(struct member *member);
bool member_is_listed(const struct member *member);
/* Ends the wait. `result` is JSON, and is used if the outcome is good. */
void member_answer(struct member *member, const char *result, const struct outcome *outcome);

/* requests.c and token_requests.c. A request that does not wait adds its result to `out`. */

typedef bool access_request(struct member *member, const cJSON *params, struct text *out,
                            struct outcome *outcome);
access_request serve_create_token, serve_list_tokens, serve_revoke_token;

void member_try_gate(void *context);
tokens_saved answer_those_awaiting_tokens;
