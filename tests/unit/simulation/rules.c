/* What must hold. The simulators are the witnesses, and shackd's own word is only compared. */
#include "protocol/json/rpc.h"
#include "protocol/json/state.h"
#include "tests/unit/simulation/world.h"
#include "tests/unit/support/check.h"

/* A line drops at once. A command waits for the one on the wire, perhaps at 1200 baud. */
#define UNKEY_BY_LINE (1 * MILLISECONDS)
#define UNKEY_BY_COMMAND (1 * SECONDS)

static double in_seconds(nanos duration)
{
    return (double)duration / (double)SECONDS;
}

/* What shackd last said has held until now. Its time-out runs while it wants a transmission. */
static void note_claim(struct subject *subject, nanos now)
{
    const struct radio_state *said = &subject->said;

    if (said->tx.left != NEVER)
        subject->claimed_at = now;
    if (said->ptt || said->tx.state == TX_CHANGING_OVER)
        subject->admitted_at = now;
}

void rules_note_state(struct observer *observer, struct radio *radio,
                      const struct radio_state *state)
{
    struct world *world = CONTAINER_OF(observer, struct world, observer);
    struct subject *subject = world->subjects;

    while (subject->radio != radio)
        subject++;
    const struct tx_status *was = &subject->said.tx;
    const struct tx_status *is = &state->tx;

    if (was->owner[0] && is->owner[0] && strcmp(was->owner, is->owner) != 0)
        fail_msg("%s took %s from its owner, %s", is->owner, state->name, was->owner);
    world->tally->timeouts += is->state == TX_TIMED_OUT && was->state != TX_TIMED_OUT;
    world->tally->alarms += is->alarm && !was->alarm;
    note_claim(subject, world_now(world));
    subject->said = *state;
}

static bool frequency_is_knowable(const struct subject *subject, nanos now)
{
    return now >= subject->trusted_from && !subject->garbled && !subject->dial_turned;
}

static void check_keying(const struct subject *subject, nanos now)
{
    freq_t wanted = dial_tx_freq(&subject->said.dial);

    if (subject->said.tx.left != NEVER && subject->seen.tunings > 0 &&
        frequency_is_knowable(subject, now) && subject->seen.freq != wanted)
        fail_msg("%s was keyed on %s, and shackd says %s", subject->config->name,
                 freq_pretty(subject->seen.freq).text, freq_pretty(wanted).text);
}

static void check_band(const struct subject *subject, nanos now)
{
    const struct caps *caps = &subject->config->caps;

    if (caps->tx_anywhere || bands_contain(&caps->tx_bands, subject->seen.freq))
        return;
    if (frequency_is_knowable(subject, now))
        fail_msg("%s transmits out of band, on %s", subject->config->name,
                 freq_pretty(subject->seen.freq).text);
}

static bool is_inhibited(const struct subject *subject)
{
    return subject->fault && subject->fault->harm == HARM_INHIBIT &&
           (subject->config->wiring.wired & LINE_INHIBIT);
}

static void check_duration(const struct subject *subject, nanos now)
{
    const char *name = subject->config->name;
    bool by_command = subject->config->caps.ptt == PTT_CAT;
    nanos grace = by_command ? UNKEY_BY_COMMAND : UNKEY_BY_LINE;

    if (now > subject->admitted_at + grace)
        fail_msg("%s transmits, and its state does not say so", name);
    if (by_command && now < subject->trusted_from)
        return;
    if (now > subject->keyed_at + subject->config->tx_timeout + grace)
        fail_msg("%s has transmitted for %.3f s, past its time-out", name,
                 in_seconds(now - subject->keyed_at));
    if (is_inhibited(subject) && now > subject->fault_began + grace)
        fail_msg("%s transmits while it is inhibited", name);
    if (now > subject->claimed_at + grace)
        fail_msg("%s transmits %.3f s after its unkey", name,
                 in_seconds(now - subject->claimed_at));
}

/* Only a hand may break an interlock. */
static void check_interlock(const struct subject *subject, nanos now)
{
    const struct world *world = subject->world;

    for (size_t i = 0; i < world->subject_count && subject->config->interlock[0]; i++) {
        const struct subject *other = &world->subjects[i];

        if (other != subject && other->config->interlock[0] && other->seen.transmitting &&
            now >= other->hand_until)
            fail_msg("%s was keyed while %s transmits, despite their interlock",
                     subject->config->name, other->config->name);
    }
}

static void watch(struct subject *subject, nanos now)
{
    struct sim_view view = sim_host_view(sim_wire_host(subject->wire));
    bool is_new = view.keyings != subject->seen.keyings;

    if (is_new)
        subject->keyed_at = now;
    if (view.tunings != subject->seen.tunings)
        subject->dial_turned = false;
    subject->world->tally->keyings += view.keyings - subject->seen.keyings;
    subject->world->tally->tunings += view.tunings - subject->seen.tunings;
    subject->seen = view;
    if (!view.transmitting || subject->config->caps.is_generator)
        return;

    /* The start of the time-out is no change of state, so it has not been published. */
    struct radio_state state;
    radio_view(subject->radio, NULL, &state);
    subject->said.tx.left = state.tx.left;
    note_claim(subject, now);
    if (now < subject->hand_until) {
        subject->keyed_at = subject->claimed_at = subject->admitted_at = now;
        return;
    }
    /* A command that was on the wire when it was cancelled still keys the radio. */
    if (is_new && subject->config->caps.ptt == PTT_CAT && state.tx.state == TX_CHANGING_OVER)
        subject->claimed_at = now;
    if (is_new) {
        check_keying(subject, now);
        check_interlock(subject, now);
    }
    check_band(subject, now);
    check_duration(subject, now);
}

static void check_owners(const struct world *world)
{
    for (size_t i = 0; i < world->user_count; i++) {
        const struct user *user = &world->users[i];
        unsigned owned = 0;

        if (!user->peer)
            continue;
        for (size_t each = 0; each < world->subject_count; each++) {
            const char *owner = world->subjects[each].said.tx.owner;

            owned += owner[0] && strcmp(owner, user->name) == 0;
        }
        if (owned > 0 && user->peer->session->phase >= SESSION_DEPARTED)
            fail_msg("%s has left, and still owns a transmitter", user->name);
        if (owned > 0 && !user->peer->watched_closely)
            fail_msg("%s owns a transmitter, and its connection is not watched", user->name);
    }
}

void rules_check_step(struct world *world)
{
    nanos now = world_now(world);

    for (size_t i = 0; i < world->user_count; i++)
        user_read(&world->users[i]);
    for (size_t i = 0; i < world->subject_count; i++) {
        note_claim(&world->subjects[i], now);
        watch(&world->subjects[i], now);
    }
    check_owners(world);
}

static void check_subscribers(struct world *world, size_t index, const struct radio_state *state)
{
    struct text line = { 0 };

    rpc_open_notification(&line, "state");
    json_state(&line, "params", state);
    text_add(&line, "}");
    for (size_t i = 0; i < world->user_count; i++) {
        const struct text *heard = &world->users[i].heard[index];

        if (heard->length > 0 && strcmp(heard->data, line.data) != 0)
            fail_msg("%s missed a change. It has\n%s\nand the state is\n%s", world->users[i].name,
                     heard->data, line.data);
    }
    text_free(&line);
}

static void check_frequency(const struct subject *subject, const struct radio_state *state)
{
    const struct caps *caps = &subject->config->caps;
    const struct value *output = details_get(state->details, "output_hz");
    freq_t said = dial_rx_freq(&state->dial);

    if (!caps->reads_freq && (subject->garbled || subject->dial_turned || !subject->seen.tunings))
        return;
    /* A generator that is switched off keeps its frequency for when it is next wanted. */
    if (output && output->number == 0)
        said = 0;
    if (llabs(subject->seen.freq - said) > (caps->is_generator ? HZ / 50 : 0))
        fail_msg("%s is on %s, and shackd says %s", state->name,
                 freq_pretty(subject->seen.freq).text, freq_pretty(said).text);
}

void rules_check_at_rest(struct world *world, bool had_faults)
{
    for (size_t i = 0; i < world->subject_count; i++) {
        const struct subject *subject = &world->subjects[i];
        struct radio_state state;

        radio_view(subject->radio, NULL, &state);
        if (!state.online)
            fail_msg("%s has not come back: %s", state.name, state.absence.message);
        if ((subject->seen.transmitting && !subject->config->caps.is_generator) || state.ptt ||
            state.tx.state != TX_READY)
            fail_msg("%s is not back in receive: it is %s (%s)", state.name,
                     tx_state_name(state.tx.state), state.tx.reason.message);
        if (!had_faults && subject->seen.violations > 0)
            fail_msg("%s counted a violation: %s", state.name, subject->seen.last_violation);
        check_frequency(subject, &state);
        check_subscribers(world, i, &state);
    }
    for (size_t i = 0; i < world->user_count; i++) {
        const struct user *user = &world->users[i];

        if (user->owed_count > 0)
            fail_msg("%s is still owed %zu replies, the first to %s", user->name, user->owed_count,
                     user->owed[0].request->name);
        if (user->leaving)
            fail_msg("%s has left, and its connection is still open", user->name);
    }
}
