#include "daemon/station/guard.h"

#include "daemon/io/log.h"

static double in_seconds(nanos duration)
{
    return (double)duration / (double)SECONDS;
}

static void set_owner(struct guard *guard, struct client *owner)
{
    struct client *old = guard->owner;

    guard->owner = owner;
    if (owner && owner->transmitters++ == 0 && owner->owning)
        owner->owning(owner, true);
    if (old && --old->transmitters == 0 && old->owning)
        old->owning(old, false);
}

void guard_init(struct guard *guard, struct clock *clock, const struct radio_config *config,
                const struct guard_events *events, void *context)
{
    *guard = (struct guard){
        .config = config, .keyed_by_hand_at = NEVER, .events = events, .context = context
    };
    timer_init(&guard->timeout, clock, events->timed_out, context);
}

bool guard_is_claimed(const struct guard *guard)
{
    return guard->claim == CLAIM_WAITING || guard->claim == CLAIM_ON_AIR;
}

bool guard_has_alarm(const struct guard *guard)
{
    return guard->alarm.reason != REASON_OK;
}

bool guard_check_alarm(const struct guard *guard, struct outcome *outcome)
{
    if (guard_has_alarm(guard))
        *outcome = guard->alarm;
    return !guard_has_alarm(guard);
}

bool guard_check_owner(const struct guard *guard, const struct client *client,
                       struct outcome *outcome)
{
    if (!guard_is_claimed(guard) || !guard->owner || guard->owner == client)
        return true;
    return outcome_fail(outcome, REASON_BUSY, "%s is keyed by %s; wait for it, or send stop",
                        guard->config->name, guard->owner->name);
}

bool guard_check_key(const struct guard *guard, const struct client *client,
                     struct outcome *outcome)
{
    const char *name = guard->config->name;

    if (guard->claim == CLAIM_TIMED_OUT)
        return outcome_fail(outcome, REASON_BLOCKED,
                            "%s timed out while keyed by %s; %s must unkey first, or send stop",
                            name, guard->claimant, guard->owner ? "that client" : "somebody");
    return guard_check_alarm(guard, outcome) && guard_check_inhibits(guard, outcome) &&
           guard_check_owner(guard, client, outcome);
}

bool guard_check_band(const struct guard *guard, freq_t freq, struct outcome *outcome)
{
    const struct caps *caps = &guard->config->caps;

    if (caps->tx_anywhere || bands_contain(&caps->tx_bands, freq))
        return true;
    return outcome_fail(outcome, REASON_OUT_OF_BAND,
                        "%s may not transmit on %s; tune into a band, or add this one to tx_bands",
                        guard->config->name, freq_pretty(freq).text);
}

bool guard_check_dial(const struct guard *guard, const struct dial *dial, struct outcome *outcome)
{
    if (dial->shift == DUPLEX_OFF)
        return outcome_fail(outcome, REASON_OUT_OF_BAND,
                            "%s is on a channel for listening only; tune elsewhere",
                            guard->config->name);
    return guard_check_band(guard, dial_tx_freq(dial), outcome);
}

void guard_claim(struct guard *guard, struct client *client)
{
    if (guard->claim == CLAIM_NONE) {
        guard->claim = CLAIM_WAITING;
        guard->keyed_at = NEVER;
    }
    set_owner(guard, client);
    string_copy(guard->claimant, sizeof guard->claimant, client->name);
    guard->reason = outcome_ok;
}

void guard_keying(struct guard *guard, freq_t freq)
{
    guard->keyed_at = clock_now(guard->timeout.clock);
    guard->freq = freq;
    timer_start(&guard->timeout, guard->config->tx_timeout);
}

void guard_on_air(struct guard *guard)
{
    guard->claim = CLAIM_ON_AIR;
    log_info("radio %s: keyed on %s by %s", guard->config->name, freq_pretty(guard->freq).text,
             guard->claimant);
}

static void record(const struct guard *guard, const char *by, nanos since,
                   const struct outcome *why)
{
    struct clock *clock = guard->timeout.clock;
    struct transmission done = { .length = clock_now(clock) - since,
                                 .freq = guard->freq,
                                 .ending = *why };

    string_copy(done.by, sizeof done.by, by);
    done.began = clock_utc(clock, NULL) - done.length;
    log_at(why->reason == REASON_CANCELLED ? LOG_INFO : LOG_WARNING,
           "radio %s: transmission by %s on %s ended after %.1f s: %s", guard->config->name, by,
           freq_pretty(done.freq).text, in_seconds(done.length), why->message);
    guard->events->ended(guard->context, &done);
}

void guard_note_hand(struct guard *guard, bool keyed, freq_t freq)
{
    static const struct outcome released = { REASON_CANCELLED, "the radio no longer shows it" };
    nanos since = guard->keyed_by_hand_at;

    if (keyed == (since != NEVER))
        return;
    guard->keyed_by_hand_at = keyed ? clock_now(guard->timeout.clock) : NEVER;
    if (keyed)
        guard->freq = freq;
    else
        record(guard, "the radio's own PTT", since, &released);
}

static void close_claim(struct guard *guard, enum claim next, const struct outcome *why)
{
    if (guard->keyed_at != NEVER)
        record(guard, guard->claimant, guard->keyed_at, why);
    timer_stop(&guard->timeout);
    guard->claim = next;
    guard->reason = *why;
}

void guard_end(struct guard *guard, const struct outcome *why)
{
    if (!guard_is_claimed(guard))
        return;
    close_claim(guard, CLAIM_NONE, why);
    set_owner(guard, NULL);
}

void guard_time_out(struct guard *guard, struct outcome *why)
{
    outcome_set(why, REASON_BLOCKED, "timed out (tx_timeout is %g s)",
                in_seconds(guard->config->tx_timeout));
    close_claim(guard, CLAIM_TIMED_OUT, why);
}

bool guard_admits_unkey(const struct guard *guard, const struct client *client, bool habitual)
{
    struct outcome ignored;

    if (!habitual || guard->config->bystander_unkey || guard_check_owner(guard, client, &ignored))
        return true;
    log_info("radio %s: an unkey from %s leaves the transmission by %s alone", guard->config->name,
             client->name, guard->claimant);
    return false;
}

void guard_clear_timeout(struct guard *guard, const struct client *client)
{
    if (guard->claim != CLAIM_TIMED_OUT || (client && guard->owner && guard->owner != client))
        return;
    guard->claim = CLAIM_NONE;
    set_owner(guard, NULL);
}

bool guard_owner_left(struct guard *guard, const struct client *client, enum departure departure)
{
    enum on_disconnect rule = guard->config->on_disconnect;

    if (guard->owner != client)
        return false;
    if (guard->claim == CLAIM_TIMED_OUT) {
        guard_clear_timeout(guard, client);
        return false;
    }
    if (rule == DISCONNECT_UNKEY || (rule == DISCONNECT_AUTO && departure == DEPARTURE_LOST))
        return true;
    set_owner(guard, NULL);
    outcome_set(&guard->reason, REASON_OK, "left keyed by %s", guard->claimant);
    log_info("radio %s: %s; anyone may unkey it", guard->config->name, guard->reason.message);
    return false;
}

void guard_inhibit(struct guard *guard, enum inhibitor inhibitor, const char *cause)
{
    struct outcome *inhibit = &guard->inhibits[inhibitor];
    struct outcome before = *inhibit;

    *inhibit = outcome_ok;
    if (cause)
        outcome_set(inhibit, REASON_BLOCKED, "%s may not transmit: %s", guard->config->name, cause);
    if (cause && !outcome_equal(inhibit, &before))
        log_warning("radio %s", inhibit->message);
    else if (!cause && before.reason != REASON_OK)
        log_info("radio %s: the inhibit is over", guard->config->name);
}

bool guard_check_inhibits(const struct guard *guard, struct outcome *outcome)
{
    for (size_t i = 0; i < INHIBITORS; i++) {
        if (guard->inhibits[i].reason != REASON_OK) {
            *outcome = guard->inhibits[i];
            return false;
        }
    }
    return true;
}

void guard_raise_alarm(struct guard *guard, const struct outcome *cause)
{
    bool is_new = !guard_has_alarm(guard);

    outcome_set(&guard->alarm, REASON_BLOCKED, "%s may still be transmitting: %s",
                guard->config->name, cause->message);
    if (is_new)
        log_error("ALARM: radio %s; shackd keeps trying to unkey it", guard->alarm.message);
}

void guard_clear_alarm(struct guard *guard)
{
    if (guard_has_alarm(guard))
        log_warning("radio %s: back in receive; the alarm is over", guard->config->name);
    guard->alarm = outcome_ok;
}

void guard_describe(const struct guard *guard, struct tx_status *status)
{
    static const enum tx_state states[] = {
        [CLAIM_NONE] = TX_READY,
        [CLAIM_WAITING] = TX_CHANGING_OVER,
        [CLAIM_ON_AIR] = TX_TRANSMITTING,
        [CLAIM_TIMED_OUT] = TX_TIMED_OUT,
    };
    const struct timer *timeout = &guard->timeout;

    status->alarm = guard_has_alarm(guard);
    status->reason = guard->reason;
    bool blocked =
        !guard_check_alarm(guard, &status->reason) || !guard_check_inhibits(guard, &status->reason);

    status->state = blocked ? TX_BLOCKED : states[guard->claim];
    status->left = timer_is_running(timeout) ? timeout->due - clock_now(timeout->clock) : NEVER;
    string_copy(status->owner, sizeof status->owner, guard->owner ? guard->owner->name : "");
}
