#include "daemon/station/radio.h"

#include <stdlib.h>

#include "daemon/io/log.h"
#include "daemon/station/dial.h"
#include "daemon/station/sequencer.h"

struct radio {
    struct clock *clock;
    const struct radio_config *config;
    struct sequencer sequencer;
    bool shutting_down;
    nanos last_online; /* NEVER before the first time */
    struct radio_state published;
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
    state->mode_assumed = __builtin_popcount(radio->config->caps.modes) > 1;
    state->dial = sequencer->dial;
    state->dcd = facts->dcd;
    details_copy(&state->details, &facts->details);
    describe_transmitter(sequencer, state);
    if (client)
        show_own_commands(sequencer, client, state);
}

static void publish(void *context)
{
    struct radio *radio = context;
    struct radio_state state;

    radio_view(radio, NULL, &state);
    if (!radio_state_equal(&state, &radio->published)) {
        if (radio->published.online)
            radio->last_online = clock_now(radio->clock);
        radio->published = state;
        radio->events->changed(radio->context, radio, &state);
    }
    if (radio_is_at_rest(radio))
        radio->events->at_rest(radio->context);
}

/* Admitting commands. Each admit_ function either returns the tickets to wait among, or NULL with
 * the outcome, good or bad. */

static struct tickets *enqueue(struct radio *radio, const struct command *command,
                               struct outcome *outcome)
{
    struct entry *entry = queue_add(&radio->sequencer.queue, command);

    if (!entry)
        outcome_set(outcome, REASON_LIMIT, "%s already has %d commands waiting; slow down",
                    radio->config->name, QUEUE_MAX);
    return entry ? &entry->tickets : NULL;
}

static struct tickets *admit_unkey(struct radio *radio, const struct client *client,
                                   const struct command *command)
{
    struct sequencer *sequencer = &radio->sequencer;
    struct guard *guard = &sequencer->guard;
    bool is_stop = command->kind == COMMAND_STOP;
    struct outcome why;

    guard_clear_timeout(guard, is_stop ? NULL : client);
    if (!guard_admits_unkey(guard, client, command->habitual))
        return NULL;
    if (command->habitual && !guard_is_claimed(guard) && sequencer->transmitter == TRANSMITTER_OFF)
        return NULL;
    outcome_set(&why, REASON_CANCELLED, "%s by %s", is_stop ? "stopped" : "unkeyed", client->name);
    sequencer_unkey(sequencer, &why);
    return &sequencer->unkey_tickets;
}

static struct tickets *admit_key(struct radio *radio, struct client *client,
                                 const struct command *command, struct outcome *outcome)
{
    struct sequencer *sequencer = &radio->sequencer;
    struct guard *guard = &sequencer->guard;

    if (!guard_check_key(guard, client, outcome))
        return NULL;
    if (guard_is_claimed(guard)) {
        struct entry *under_way = queue_find(&sequencer->queue, COMMAND_SET_PTT);

        guard_claim(guard, client);
        return under_way ? &under_way->tickets : NULL;
    }
    /* What is queued may still change the frequency, so the sequencer checks again at its turn. */
    struct dial outlook = queue_outlook(&sequencer->queue, &sequencer->dial);
    if (!guard_check_band(guard, dial_tx_freq(&outlook), outcome))
        return NULL;
    struct tickets *tickets = enqueue(radio, command, outcome);
    if (tickets)
        guard_claim(guard, client);
    return tickets;
}

static struct tickets *admit_function(struct radio *radio, const struct command *command,
                                      struct outcome *outcome)
{
    const struct sequencer *sequencer = &radio->sequencer;
    const struct function *function = command->function;

    for (size_t i = 0; i < FUNCTION_ARGS_MAX && function->args[i].name; i++) {
        if (command->args[i].kind == VALUE_NONE) {
            outcome_set(outcome, REASON_INVALID, "%s needs the argument \"%s\"", function->name,
                        function->args[i].name);
            return NULL;
        }
    }
    if (guard_is_claimed(&sequencer->guard) || sequencer_is_keyed_by_hand(sequencer))
        outcome_set(outcome, REASON_BUSY, "%s is transmitting; unkey it before %s",
                    radio->config->name, function->name);
    else if (function->warning && !command->confirmed)
        outcome_set(outcome, REASON_UNCONFIRMED, "%s: %s; confirm it to go ahead", function->name,
                    function->warning);
    else
        return enqueue(radio, command, outcome);
    return NULL;
}

static bool check_move_while_claimed(const struct radio *radio, const struct client *client,
                                     const struct dial *from, const struct dial *to,
                                     struct outcome *outcome)
{
    const struct guard *guard = &radio->sequencer.guard;
    bool moves_tx = dial_tx_freq(to) != dial_tx_freq(from);

    if (!guard_is_claimed(guard) || (!moves_tx && dial_rx_freq(to) == dial_rx_freq(from)))
        return true;
    if (!guard_check_owner(guard, client, outcome))
        return false;
    return !moves_tx || !radio->config->caps.retunes_keyed ||
           guard_check_band(guard, dial_tx_freq(to), outcome);
}

static struct tickets *admit_dial_command(struct radio *radio, const struct client *client,
                                          struct command command, struct outcome *outcome)
{
    struct sequencer *sequencer = &radio->sequencer;
    const struct radio_config *config = radio->config;
    struct dial from = queue_outlook(&sequencer->queue, &sequencer->dial);

    if (!dial_prepare(&from, &config->caps, config->name, &command, outcome))
        return NULL;
    /* The lock is there to keep programs off the mode without upsetting them. */
    if (from.mode_locked && command.habitual)
        command.has_mode = false;
    struct dial to = dial_after(&from, &command);
    if (!dial_check_move(&from, &to, &config->caps, config->name, outcome) ||
        !check_move_while_claimed(radio, client, &from, &to, outcome))
        return NULL;

    bool concerns_radio = sequencer_must_tune(sequencer, &command) ||
                          dial_rx_freq(&to) != dial_rx_freq(&from) ||
                          (guard_is_claimed(&sequencer->guard) && command.kind != COMMAND_SET_MODE);
    if (concerns_radio || !queue_can_be_passed(&sequencer->queue, &command))
        return enqueue(radio, &command, outcome);
    sequencer->dial = dial_after(&sequencer->dial, &command);
    return NULL;
}

static bool check_available(const struct radio *radio, struct outcome *outcome)
{
    const struct rig_facts *facts = radio->sequencer.facts;

    if (radio->shutting_down)
        return outcome_fail(outcome, REASON_CANCELLED, "shackd is stopping");
    if (facts->presence == RIG_OFFLINE) {
        *outcome = facts->absence;
        return false;
    }
    return guard_check_alarm(&radio->sequencer.guard, outcome);
}

static struct tickets *admit(struct radio *radio, struct client *client,
                             const struct command *command, struct outcome *outcome)
{
    if (command_unkeys(command))
        return admit_unkey(radio, client, command);
    if (!check_available(radio, outcome))
        return NULL;
    if (command->kind == COMMAND_SET_PTT)
        return admit_key(radio, client, command, outcome);
    if (command->kind == COMMAND_FUNCTION)
        return admit_function(radio, command, outcome);
    return admit_dial_command(radio, client, *command, outcome);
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
    struct tickets *tickets = admit(radio, client, command, &early.outcome);

    if (tickets)
        early.ticket = tickets_add(tickets, client, note_early_answer, &early);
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

void radio_client_left(struct radio *radio, const struct client *client, enum departure departure)
{
    struct outcome why;

    if (radio->sequencer.guard.owner != client)
        return;
    if (guard_owner_left(&radio->sequencer.guard, client, departure)) {
        outcome_set(&why, REASON_CANCELLED, "the connection to %s has ended", client->name);
        sequencer_unkey(&radio->sequencer, &why);
    }
    sequencer_advance(&radio->sequencer);
}

/* Life */

struct radio *radio_create(struct clock *clock, const struct radio_config *config,
                           struct wire *wire, const struct dial *stored,
                           const struct radio_events *events, void *context)
{
    struct radio *radio = must_alloc(sizeof *radio);

    radio->clock = clock;
    radio->config = config;
    radio->last_online = NEVER;
    radio->events = events;
    radio->context = context;
    sequencer_init(&radio->sequencer, clock, config, wire, publish, radio);
    radio->sequencer.dial = *stored;
    radio_view(radio, NULL, &radio->published);
    return radio;
}

void radio_destroy(struct radio *radio)
{
    sequencer_release(&radio->sequencer);
    free(radio);
}

const struct radio_config *radio_config(const struct radio *radio)
{
    return radio->config;
}

void radio_shut_down(struct radio *radio)
{
    struct outcome why;

    radio->shutting_down = true;
    check_available(radio, &why);
    sequencer_unkey(&radio->sequencer, &why);
    sequencer_flush(&radio->sequencer, &why);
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
