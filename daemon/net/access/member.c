/* One connection's rights, from its admission to its end. */
#include "daemon/net/access/member.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/net/access/roll.h"
#include "protocol/json/write.h"

#define STRANGER_STAY (60 * SECONDS)
#define STRANGERS_A_HOST_MAX 8

/* Strangers */

static bool is_stranger(const struct member *member)
{
    return timer_is_running(&member->welcome);
}

static void show_out(void *context)
{
    struct member *member = context;

    log_debug("%s has no rights; closed", member->session->client.name);
    timer_stop(&member->welcome);
    session_expel(member->session);
}

static size_t strangers_at_host_of(const struct member *member)
{
    struct address_range host = host_of(&member->identity.address);
    size_t count = 0;

    for (const struct member *each = member->access->first; each; each = each->next)
        count += is_stranger(each) && address_range_contains(&host, &each->identity.address);
    return count;
}

/* The oldest of the host that has most must go, so a flood pushes out only its own. */
static void limit_strangers(const struct access *access)
{
    struct member *surplus = NULL;
    size_t most = 0;
    size_t total = 0;

    for (struct member *each = access->first; each; each = each->next) {
        size_t count = is_stranger(each) ? strangers_at_host_of(each) : 0;

        total += count > 0;
        if (count > most) {
            most = count;
            surplus = each;
        }
    }
    if (most > STRANGERS_A_HOST_MAX || total > STRANGERS_MAX)
        show_out(surplus);
}

/* Transmissions */

static void on_admitted(struct client *client, struct radio *radio, const struct command *command)
{
    const struct session *session = CONTAINER_OF(client, struct session, client);
    const struct member *member = session->member;

    if (!command_goes_on_air(command))
        return;
    senders_note(&member->access->senders, session->station,
                 &(struct sender){ .radio = radio,
                                   .identity = member->identity,
                                   .member = member->number,
                                   .needs = command_needs(command),
                                   .is_pattern = command->kind == COMMAND_PATTERN });
}

static void on_silence(void *context)
{
    const struct member *member = context;

    for (const struct sender *each = member->access->senders.first; each; each = each->next) {
        if (each->member == member->number && !each->is_pattern)
            sender_cut_off(each, "the sender's heartbeat was lost");
    }
}

/* Its client has given up by now, so whatever a proxy still holds of it must never be run. */
static void on_long_silence(void *context)
{
    const struct member *member = context;

    log_info("%s has gone silent; closed", member->session->client.name);
    session_expel(member->session);
}

static void restart(struct timer *timer, nanos delay)
{
    if (delay)
        timer_start(timer, delay);
    else
        timer_stop(timer);
}

void member_heard(struct member *member)
{
    if (!member)
        return;
    restart(&member->silence, member->heartbeat);
    restart(&member->closing, member->close_after);
}

void member_owning(struct member *member)
{
    if (member)
        access_note_roll_changed(member->access);
}

/* Life */

bool member_is_listed(const struct member *member)
{
    return grant_anywhere(&member->grant) && member->session->phase < SESSION_DEPARTED;
}

bool member_review(struct member *member)
{
    struct grant old = member->grant;
    bool holds = access_grant(member->access, &member->identity, &member->grant);
    bool changed = !grant_equal(&old, &member->grant);

    if (changed)
        access_note_roll_changed(member->access);
    if (member->session->phase >= SESSION_DEPARTED)
        return false;
    if (!holds) {
        log_info("%s: token %s no longer holds; closed", member->session->client.name,
                 member->identity.token);
        session_expel(member->session);
    } else if (grant_anywhere(&member->grant)) {
        timer_stop(&member->welcome);
    } else if (!is_stranger(member)) {
        timer_start(&member->welcome, STRANGER_STAY);
        limit_strangers(member->access);
    }
    return changed;
}

void member_create(struct access *access, struct session *session, const struct identity *identity)
{
    struct member *member = must_alloc(sizeof *member);

    member->link = access->end;
    *access->end = member;
    access->end = &member->next;
    member->access = access;
    member->session = session;
    member->identity = *identity;
    member->number = ++access->admitted;
    member->since = clock_utc(access->clock, NULL);
    timer_init(&member->welcome, access->clock, show_out, member);
    timer_init(&member->silence, access->clock, on_silence, member);
    timer_init(&member->closing, access->clock, on_long_silence, member);
    timer_init(&member->gate_turn, access->clock, member_try_gate, member);
    session->member = member;
    session->client.grant = &member->grant;
    session->client.admitted = on_admitted;
    member_review(member);
}

void member_departed(struct member *member)
{
    if (!member)
        return;
    if (grant_anywhere(&member->grant))
        access_note_roll_changed(member->access);
    if (member->wait == WAIT_GATE)
        member->wait = WAIT_NONE;
    timer_stop(&member->gate_turn);
    timer_stop(&member->welcome);
    /* It has not ended its heartbeat, so on_disconnect must not keep its transmitter keyed. */
    if (member->heartbeat)
        on_silence(member);
    member->heartbeat = member->close_after = 0;
    timer_stop(&member->silence);
    timer_stop(&member->closing);
}

void member_destroy(struct member *member)
{
    if (!member)
        return;
    member_departed(member);
    *member->link = member->next;
    *(member->next ? &member->next->link : &member->access->end) = member->link;
    member->session->member = NULL;
    member->session->client.grant = NULL;
    member->session->client.admitted = NULL;
    text_free(&member->result);
    free(member);
}

/* Waiting */

bool member_is_waiting(const struct member *member)
{
    return member && member->wait != WAIT_NONE;
}

void member_answer(struct member *member, const char *result, const struct outcome *outcome)
{
    struct text *out = &member->session->output;

    member->wait = WAIT_NONE;
    session_wake(member->session);
    if (!member->id.json[0])
        return;
    if (outcome->reason != REASON_OK) {
        rpc_error(out, &member->id, outcome);
        return;
    }
    rpc_open_reply(out, &member->id);
    json_raw(out, "result", result);
    rpc_close(out);
}
