#include "daemon/net/access/access.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/net/access/roll.h"

/* Changes within this time make one notification. */
#define ROLL_DELAY (250 * MILLISECONDS)

static void tell_of_roll(void *context)
{
    const struct access *access = context;

    for (const struct member *each = access->first; each; each = each->next)
        session_tell(each->session, NEWS_CLIENTS);
}

void access_note_roll_changed(struct access *access)
{
    if (!timer_is_running(&access->roll_changed))
        timer_start(&access->roll_changed, ROLL_DELAY);
}

struct access *access_create(struct clock *clock, struct disk *disk)
{
    struct access *access = must_alloc(sizeof *access);

    access->clock = clock;
    access->end = &access->first;
    access->tokens = tokens_create(disk, answer_those_awaiting_tokens, access);
    timer_init(&access->roll_changed, clock, tell_of_roll, access);
    return access;
}

void access_configure(struct access *access, struct config *config)
{
    struct config *old = access->config;

    access->config = config_hold(config);
    config_destroy(old);
    access_review(access);
}

void access_destroy(struct access *access)
{
    timer_stop(&access->roll_changed);
    senders_release(&access->senders);
    tokens_destroy(access->tokens);
    config_destroy(access->config);
    free(access);
}

/* Addresses */

/* One that cannot be read is in no range. */
static struct address_range address_of(const char *text)
{
    struct address_range address;
    struct outcome ignored;
    char bare[ADDRESS_SIZE];

    text = text ? text : "127.0.0.1";
    string_format(bare, sizeof bare, "%.*s", (int)strcspn(text, "%"), text);
    return address_range_parse(bare, &address, &ignored) ? address : (struct address_range){ 0 };
}

static const struct access_rule *rule_for(const struct access *access,
                                          const struct address_range *address)
{
    return access->config && address->bits > 0 ? access_rule_for(&access->config->access, address)
                                               : NULL;
}

static bool allows_cleartext(const struct access *access, const struct address_range *address)
{
    const struct access_rule *rule = rule_for(access, address);

    return address_range_is_loopback(address) || (rule && rule->cleartext);
}

bool access_knows(const struct access *access, const char *address)
{
    struct address_range parsed = address_of(address);

    return rule_for(access, &parsed) != NULL;
}

bool access_allows_cleartext(const struct access *access, const char *address)
{
    struct address_range parsed = address_of(address);

    return allows_cleartext(access, &parsed);
}

void access_admit(struct access *access, struct session *session, const struct caller *caller)
{
    const struct identity identity = { .address = address_of(caller->address),
                                       .encrypted = caller->encrypted };

    member_destroy(session->member);
    member_create(access, session, &identity);
}

/* Rights */

bool access_check_may_log_in(const struct access *access, const struct identity *identity,
                             struct outcome *outcome)
{
    if (!rule_for(access, &identity->address))
        return outcome_fail(outcome, REASON_DENIED,
                            "no [access] section of the configuration covers this address");
    return identity->encrypted || allows_cleartext(access, &identity->address) ||
           outcome_fail(outcome, REASON_DENIED,
                        "a token is not taken on an unencrypted connection: use TLS, or set "
                        "cleartext = yes for a VPN's addresses; revoke this one if others may "
                        "have seen it");
}

bool access_grant(const struct access *access, const struct identity *identity, struct grant *grant)
{
    const struct access_rule *rule = rule_for(access, &identity->address);
    const struct token *token = tokens_named(access->tokens, identity->token);
    struct outcome ignored;

    *grant = (struct grant){ 0 };
    if (identity->token[0] && (!token || !access_check_may_log_in(access, identity, &ignored)))
        return false;
    if (rule)
        *grant = rule->grant;
    if (token)
        grant_merge(grant, &token->grant);
    return true;
}

void access_review(struct access *access)
{
    for (const struct sender *sender = access->senders.first; sender; sender = sender->next) {
        struct grant grant;

        if (!access_grant(access, &sender->identity, &grant))
            sender_cut_off(sender, "the sender's token no longer holds");
        else if (!(grant_rights(&grant, radio_config(sender->radio)->name) & sender->needs))
            sender_cut_off(sender, "the sender has lost the right");
    }
    for (struct member *each = access->first; each; each = each->next) {
        if (member_review(each))
            session_tell(each->session, NEWS_RIGHTS);
    }
}
