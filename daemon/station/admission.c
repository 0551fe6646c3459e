#include "daemon/station/admission.h"

#include "protocol/dial.h"

static struct tickets *enqueue(struct sequencer *sequencer, const struct command *command,
                               struct outcome *outcome)
{
    if (command->kind == COMMAND_SET_FREQ)
        sequencer_withdraw_tuning(sequencer);
    struct entry *entry = queue_add(&sequencer->queue, command);

    if (!entry)
        outcome_set(outcome, REASON_LIMIT, "%s already has %d commands waiting; slow down",
                    sequencer->config->name, QUEUE_MAX);
    return entry ? &entry->tickets : NULL;
}

static struct tickets *admit_unkey(struct sequencer *sequencer, const struct client *client,
                                   const struct command *command)
{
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

static bool check_can_key(const struct radio_config *config, const struct command *command,
                          struct outcome *outcome)
{
    const struct caps *caps = &config->caps;

    if (caps->keying_refusal)
        return outcome_fail(outcome, REASON_UNSUPPORTED, "%s: %s", config->name,
                            caps->keying_refusal);
    if (caps->ptt == PTT_NONE && !(command->for_key_line && caps->has_key_line))
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "%s has ptt = none; set ptt in its section of the configuration",
                            config->name);
    return true;
}

static struct tickets *admit_key(struct sequencer *sequencer, struct client *client,
                                 const struct command *command, struct outcome *outcome)
{
    struct guard *guard = &sequencer->guard;

    if (!check_can_key(sequencer->config, command, outcome) ||
        !guard_check_key(guard, client, outcome))
        return NULL;
    if (guard_is_claimed(guard)) {
        struct entry *under_way = queue_find_key_request(&sequencer->queue);

        if (under_way && under_way->command.kind == COMMAND_FUNCTION) {
            outcome_set(outcome, REASON_BUSY, "%s is busy with %s; wait for it, or send stop",
                        sequencer->config->name, under_way->command.function->name);
            return NULL;
        }
        guard_claim(guard, client);
        return under_way ? &under_way->tickets : NULL;
    }
    /* What is queued may still change the frequency, so the sequencer checks again at its turn. */
    struct dial outlook = queue_outlook(&sequencer->queue, &sequencer->dial);
    if (!guard_check_dial(guard, &outlook, outcome))
        return NULL;
    struct tickets *tickets = enqueue(sequencer, command, outcome);
    if (tickets)
        guard_claim(guard, client);
    return tickets;
}

static bool check_function(const struct sequencer *sequencer, const struct command *command,
                           struct outcome *outcome)
{
    const struct function *function = command->function;
    const char *name = sequencer->config->name;

    if (function->refusal)
        return outcome_fail(outcome, REASON_UNSUPPORTED, "%s: %s", name, function->refusal);
    for (size_t i = 0; i < FUNCTION_ARGS_MAX && function->args[i].name; i++) {
        if (command->args[i].kind == VALUE_NONE)
            return outcome_fail(outcome, REASON_INVALID, "%s needs the argument \"%s\"",
                                function->name, function->args[i].name);
    }
    if (guard_is_claimed(&sequencer->guard) || sequencer_is_keyed_by_hand(sequencer))
        return outcome_fail(outcome, REASON_BUSY, "%s is transmitting; unkey it before %s", name,
                            function->name);
    if (function->warning && !command->confirmed)
        return outcome_fail(outcome, REASON_UNCONFIRMED, "%s: %s; confirm it to go ahead",
                            function->name, function->warning);
    return true;
}

static bool check_move_while_claimed(const struct sequencer *sequencer, const struct client *client,
                                     const struct dial *from, const struct dial *to,
                                     struct outcome *outcome)
{
    const struct guard *guard = &sequencer->guard;
    bool moves_tx = dial_tx_freq(to) != dial_tx_freq(from);
    bool changes_mode = sequencer->config->caps.sets_mode &&
                        to->vfos[dial_tx_vfo(to)].mode != from->vfos[dial_tx_vfo(from)].mode;

    if (!guard_is_claimed(guard) ||
        (!moves_tx && !changes_mode && dial_rx_freq(to) == dial_rx_freq(from)))
        return true;
    if (!guard_check_owner(guard, client, outcome))
        return false;
    return !moves_tx || !sequencer->config->caps.retunes_keyed ||
           guard_check_dial(guard, to, outcome);
}

static struct tickets *admit_dial_command(struct sequencer *sequencer, const struct client *client,
                                          struct command command, struct outcome *outcome)
{
    const struct radio_config *config = sequencer->config;
    struct dial from = queue_outlook(&sequencer->queue, &sequencer->dial);

    if (!dial_prepare(&from, &config->caps, config->name, &command, outcome))
        return NULL;
    /* The lock is there to keep programs off the mode without upsetting them. */
    if (from.mode_locked && command.habitual)
        command.has_mode = false;
    struct dial to = dial_after(&from, &command);
    if (!dial_check_move(&from, &to, &config->caps, config->name, outcome) ||
        !check_move_while_claimed(sequencer, client, &from, &to, outcome))
        return NULL;

    bool concerns_radio = sequencer_must_tune(sequencer, &command) ||
                          sequencer_must_set_filter(sequencer, &command) ||
                          sequencer_must_set_mode(sequencer, &command) ||
                          dial_rx_freq(&to) != dial_rx_freq(&from) ||
                          (guard_is_claimed(&sequencer->guard) && command.kind != COMMAND_SET_MODE);
    if (concerns_radio || !queue_can_be_passed(&sequencer->queue, &command))
        return enqueue(sequencer, &command, outcome);
    sequencer->dial = dial_after(&sequencer->dial, &command);
    return NULL;
}

bool admission_check_available(const struct sequencer *sequencer, struct outcome *outcome)
{
    const struct rig_facts *facts = sequencer->facts;

    if (facts->presence == RIG_OFFLINE) {
        *outcome = facts->absence;
        return false;
    }
    return guard_check_alarm(&sequencer->guard, outcome);
}

struct tickets *admit(struct sequencer *sequencer, struct client *client,
                      const struct command *command, struct outcome *outcome)
{
    const struct radio_config *config = sequencer->config;

    if (command_unkeys(command))
        return admit_unkey(sequencer, client, command);
    if (command_needs_answering_radio(command) ? !admission_check_available(sequencer, outcome)
                                               : !guard_check_alarm(&sequencer->guard, outcome))
        return NULL;
    if (command->kind == COMMAND_FUNCTION && !check_function(sequencer, command, outcome))
        return NULL;
    if (command_keys(command))
        return admit_key(sequencer, client, command, outcome);
    if (command_is_for_dial(command))
        return admit_dial_command(sequencer, client, *command, outcome);
    if (command->kind == COMMAND_EMIT &&
        !dial_check_range(command->freq, &config->caps, config->name, outcome))
        return NULL;
    return enqueue(sequencer, command, outcome);
}
