#include "daemon/station/radio.h"

#include <stdlib.h>

#include "daemon/config/radio_section.h"
#include "daemon/io/log.h"
#include "daemon/station/admission.h"
#include "daemon/station/features.h"
#include "daemon/station/moves.h"
#include "protocol/dial.h"

struct radio {
    struct clock *clock;
    const struct radio_config *config; /* points to `own_config` */
    struct radio_config own_config;    /* a shallow copy, whose caps the driver may narrow */
    unsigned caps_revision;
    struct sequencer sequencer;
    struct features features;
    struct band_stack band_stack;
    struct details topics[TOPIC_COUNT];
    uint64_t topics_revision;
    const char *shutting_down; /* why, or NULL */
    nanos last_online;         /* NEVER before the first time */
    struct radio_state published;
    struct timer touched, news_for_features;
    const struct radio_events *events;
    void *context;
};

/* Reading */

static void describe_transmitter(const struct sequencer *sequencer, struct radio_state *state)
{
    guard_describe(&sequencer->guard, &state->tx);
    state->ptt = sequencer->guard.claim == CLAIM_ON_AIR || sequencer->facts->transmitting ||
                 sequencer_unkey_in_doubt(sequencer);
    if (state->tx.state != TX_READY)
        return;
    if (sequencer->transmitter == TRANSMITTER_RELEASING) {
        state->tx.state = TX_CHANGING_OVER;
    } else if (sequencer_is_keyed_by_hand(sequencer)) {
        state->tx.state = TX_TRANSMITTING;
        outcome_set(&state->tx.reason, REASON_OK, "keyed at the radio itself");
    }
}

static void show_own_commands(const struct sequencer *sequencer, const struct client *client,
                              struct radio_state *state)
{
    if (queue_includes(&sequencer->queue, client))
        state->dial = queue_outlook(&sequencer->queue, &sequencer->dial);
    if (sequencer->guard.claim == CLAIM_WAITING && sequencer->guard.owner == client)
        state->ptt = true;
    else if (tickets_include(&sequencer->unkey_tickets, client))
        state->ptt = false;
}

void radio_view(const struct radio *radio, const struct client *client, struct radio_state *state)
{
    const struct sequencer *sequencer = &radio->sequencer;
    const struct rig_facts *facts = sequencer->facts;

    state->name = radio->config->name;
    state->online = facts->presence == RIG_ONLINE;
    state->absence = facts->absence;
    if (facts->presence != RIG_OFFLINE || radio->published.online)
        state->silent_for = 0;
    else if (radio->last_online == NEVER)
        state->silent_for = NEVER;
    else
        state->silent_for = clock_now(radio->clock) - radio->last_online;
    state->assumed = !radio->config->caps.reads_freq || !facts->freq_known;
    state->mode_assumed = !facts->mode_known && __builtin_popcount(radio->config->caps.modes) > 1;
    state->dial = sequencer->dial;
    state->dcd = facts->dcd;
    state->has_lock = radio->config->caps.has_lock;
    state->locked = facts->locked;
    state->details = &facts->details;
    state->topics = radio->topics;
    state->revision = facts->revision + radio->topics_revision;
    describe_transmitter(sequencer, state);
    if (client)
        show_own_commands(sequencer, client, state);
}

/* This precedes the radio's first job, an unkey, so no command has started on a guess. */
static void take_learned_caps(struct radio *radio)
{
    const struct rig_facts *facts = radio->sequencer.facts;

    if (facts->caps_revision == radio->caps_revision)
        return;
    const struct caps guessed = radio->config->caps;
    const struct caps *caps = &radio->config->caps;

    radio->caps_revision = facts->caps_revision;
    radio_section_learn(&radio->own_config, facts->caps);
    dial_fit(&radio->sequencer.dial, &guessed, caps);
    band_stack_init(&radio->band_stack, caps);
    band_stack_note(&radio->band_stack, &radio->sequencer.dial);
    log_info("radio %s: it tunes %s; its modes are %s", radio->config->name,
             freq_pretty_range(caps->tunes).text, mode_list(caps->modes).text);
    radio_announce(radio, "reloaded", "\"learned\":true");
}

static void publish(void *context)
{
    struct radio *radio = context;
    struct radio_state state;

    take_learned_caps(radio);
    radio_view(radio, NULL, &state);
    if (!radio_state_equal(&state, &radio->published)) {
        if (radio->published.online)
            radio->last_online = clock_now(radio->clock);
        radio->published = state;
        band_stack_note(&radio->band_stack, &state.dial);
        timer_start(&radio->news_for_features, 0);
        radio->events->changed(radio->context, radio, &state);
    }
    if (radio_is_at_rest(radio))
        radio->events->at_rest(radio->context);
}

static void tell_features(void *context)
{
    features_changed(&((struct radio *)context)->features);
}

bool radio_check_rights(const struct radio *radio, const struct client *client, unsigned rights,
                        struct outcome *outcome)
{
    return (grant_rights(client->grant, radio->config->name) & rights) ||
           outcome_fail(outcome, REASON_DENIED,
                        "this needs the right \"%s\" on %s; ask the station's owner for it",
                        right_name(rights), radio->config->name);
}

bool radio_query(struct radio *radio, const struct client *client, const struct command *command,
                 struct text *out, struct outcome *outcome)
{
    const struct feature *feature = feature_for(command->kind);

    return radio_check_rights(radio, client, RIGHT_VIEW, outcome) &&
           feature->query(radio_feature(radio, feature), command, out, outcome);
}

/* Commands */

static bool check_running(const struct radio *radio, struct outcome *outcome)
{
    return !radio->shutting_down ||
           outcome_fail(outcome, REASON_CANCELLED, "%s", radio->shutting_down);
}

static bool takes_off_the_air(const struct command *command)
{
    return command_unkeys(command) || (command->kind == COMMAND_EMIT && command->freq == 0);
}

static struct tickets *route(struct radio *radio, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    const struct feature *feature = feature_for(command->kind);

    if (command->kind == COMMAND_MOVE) {
        struct dial outlook = radio_outlook(radio);

        move_resolve(&radio->band_stack, &outlook, command);
    }
    if ((!takes_off_the_air(command) && !check_running(radio, outcome)) ||
        !features_permit(&radio->features, client, command, outcome))
        return NULL;
    if (feature) {
        struct tickets *tickets =
            feature->admit(radio_feature(radio, feature), client, command, outcome);

        if (command->kind == feature->kind ||
            !features_permit(&radio->features, client, command, outcome))
            return tickets;
    }
    if (command_keys(command) && !radio->events->may_key(radio->context, radio, client, outcome))
        return NULL;
    return admit(&radio->sequencer, client, command, outcome);
}

struct early_answer {
    struct ticket *ticket;
    struct outcome outcome;
};

/* Stands in for the client's callback until radio_submit knows whether the ticket outlives it. */
static void note_early_answer(void *context, const struct outcome *outcome)
{
    struct early_answer *early = context;

    early->ticket = NULL;
    early->outcome = *outcome;
}

struct ticket *radio_submit(struct radio *radio, struct client *client,
                            const struct command *command, answer_fn *answer, void *context)
{
    struct early_answer early = { 0 };
    struct command routed = *command;
    struct tickets *tickets = route(radio, client, &routed, &early.outcome);

    if (tickets)
        early.ticket = tickets_add(tickets, client, note_early_answer, &early);
    if (early.outcome.reason == REASON_OK && client->admitted)
        client->admitted(client, radio, &routed);
    if (early.outcome.reason == REASON_OK)
        features_admitted(&radio->features, client, &routed);
    sequencer_advance(&radio->sequencer);
    if (early.ticket) {
        ticket_redirect(early.ticket, answer, context);
        return early.ticket;
    }
    if (early.outcome.reason != REASON_OK)
        log_debug("refused %s: %s", client->name, early.outcome.message);
    answer(context, &early.outcome);
    return NULL;
}

struct ticket *radio_request(struct radio *radio, struct client *client,
                             const struct command *command, answer_fn *answer, void *context)
{
    struct outcome refusal;

    if (radio_check_rights(radio, client, command_needs(command), &refusal))
        return radio_submit(radio, client, command, answer, context);
    answer(context, &refusal);
    return NULL;
}

void radio_client_left(struct radio *radio, const struct client *client, enum departure departure)
{
    struct outcome why;

    if (guard_owner_left(&radio->sequencer.guard, client, departure)) {
        outcome_set(&why, REASON_CANCELLED, "the connection to %s has ended", client->name);
        sequencer_unkey(&radio->sequencer, &why);
    }
    features_client_left(&radio->features, client, departure);
    sequencer_advance(&radio->sequencer);
}

/* For features */

bool radio_check_available(const struct radio *radio, struct outcome *outcome)
{
    return check_running(radio, outcome) && admission_check_available(&radio->sequencer, outcome);
}

struct dial radio_outlook(const struct radio *radio)
{
    return queue_outlook(&radio->sequencer.queue, &radio->sequencer.dial);
}

bool radio_check_owner(const struct radio *radio, const struct client *client,
                       struct outcome *outcome)
{
    return guard_check_owner(&radio->sequencer.guard, client, outcome);
}

bool radio_set_key(struct radio *radio, bool down, struct outcome *outcome)
{
    if (down && radio->sequencer.guard.claim != CLAIM_ON_AIR)
        return outcome_fail(outcome, REASON_BLOCKED,
                            "the key of %s is dead while it receives; key the transmitter first",
                            radio->config->name);
    return rig_set_key(radio->sequencer.rig, down, outcome);
}

line_mask radio_read_lines(struct radio *radio)
{
    return rig_read_lines(radio->sequencer.rig);
}

bool radio_set_lines(struct radio *radio, line_mask which, line_mask active)
{
    return rig_set_lines(radio->sequencer.rig, which, active);
}

void radio_correct(struct radio *radio, const struct correction *correction)
{
    sequencer_correct(&radio->sequencer, correction);
}

void radio_show(struct radio *radio, enum topic topic, const char *name, struct value value)
{
    if (!details_set(&radio->topics[topic], name, &value))
        return;
    radio->topics_revision++;
    radio_touch(radio);
}

void radio_show_nothing(struct radio *radio, enum topic topic)
{
    radio->topics_revision += radio->topics[topic].count;
    radio->topics[topic].count = 0;
    radio_touch(radio);
}

void radio_announce(struct radio *radio, const char *method, const char *members)
{
    radio->events->announced(radio->context, radio, method, members);
}

void radio_touch(struct radio *radio)
{
    timer_start(&radio->touched, 0);
}

void *radio_feature(const struct radio *radio, const struct feature *feature)
{
    return features_self(&radio->features, feature);
}

/* Life */

static void on_lines(void *context, line_mask active)
{
    features_lines(&((struct radio *)context)->features, active);
}

static void on_transmitted(void *context, const struct transmission *transmission)
{
    features_transmitted(&((struct radio *)context)->features, transmission);
}

struct radio *radio_create(const struct radio_setup *setup, const struct radio_events *events,
                           void *context)
{
    static const struct sequencer_events sequencer_events = { publish, on_transmitted };
    struct radio *radio = must_alloc(sizeof *radio);

    radio->clock = setup->clock;
    radio->own_config = *setup->config;
    radio->config = &radio->own_config;
    radio->last_online = NEVER;
    radio->events = events;
    radio->context = context;
    timer_init(&radio->touched, radio->clock, publish, radio);
    timer_init(&radio->news_for_features, radio->clock, tell_features, radio);
    sequencer_init(&radio->sequencer, radio->clock, radio->config, setup->wire, &sequencer_events,
                   radio);
    rig_watch_lines(radio->sequencer.rig, on_lines, radio);
    radio->sequencer.dial = *setup->dial;
    band_stack_init(&radio->band_stack, &radio->config->caps);
    band_stack_note(&radio->band_stack, setup->dial);
    radio->features.host =
        (struct feature_host){ radio, radio->config, radio->clock, setup->disk, setup->safe_only };
    features_create(&radio->features);
    radio_view(radio, NULL, &radio->published);
    return radio;
}

void radio_destroy(struct radio *radio)
{
    /* First the queue, whose last answers may go to features. */
    sequencer_empty(&radio->sequencer);
    features_destroy(&radio->features);
    sequencer_release(&radio->sequencer);
    timer_stop(&radio->touched);
    timer_stop(&radio->news_for_features);
    free(radio);
}

const struct radio_config *radio_config(const struct radio *radio)
{
    return radio->config;
}

void radio_inhibit(struct radio *radio, const char *cause)
{
    sequencer_inhibit(&radio->sequencer, INHIBITED_BY_STATION, cause);
    sequencer_advance(&radio->sequencer);
}

bool radio_may_be_on_air(const struct radio *radio)
{
    const struct sequencer *sequencer = &radio->sequencer;

    return guard_is_claimed(&sequencer->guard) || sequencer->transmitter != TRANSMITTER_OFF ||
           sequencer->facts->transmitting;
}

bool radio_unkey_is_unconfirmed(const struct radio *radio)
{
    return guard_has_alarm(&radio->sequencer.guard) || sequencer_unkey_in_doubt(&radio->sequencer);
}

void radio_shut_down(struct radio *radio, const char *why)
{
    struct outcome cancelled;

    if (radio->shutting_down)
        return;
    outcome_set(&cancelled, REASON_CANCELLED, "%s", why);
    sequencer_unkey(&radio->sequencer, &cancelled);
    sequencer_flush(&radio->sequencer, &cancelled);
    features_shut_down(&radio->features, why);
    radio->shutting_down = why;
    sequencer_advance(&radio->sequencer);
}

bool radio_is_at_rest(const struct radio *radio)
{
    return sequencer_is_at_rest(&radio->sequencer);
}

const struct outcome *radio_last_unkey(const struct radio *radio)
{
    return &radio->sequencer.last_unkey;
}

bool radio_is_saving(const struct radio *radio)
{
    return features_are_busy(&radio->features);
}

bool radio_was_left_emitting(const struct radio *radio)
{
    return features_left_emitting(&radio->features);
}
