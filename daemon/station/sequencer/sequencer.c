/* Chooses the next step, and hands the rig's news to the step in hand. */
#include <string.h>

#include "daemon/station/sequencer/steps.h"

/* A generator's steady output is not shackd's to end. */
static void arm_failsafe(struct sequencer *sequencer)
{
    rig_arm(sequencer->rig, sequencer->transmitter != TRANSMITTER_OFF || sequencer->emitting);
}

void step_start(struct sequencer *sequencer, enum step step, const struct job *job)
{
    sequencer->step = step;
    arm_failsafe(sequencer);
    rig_start(sequencer->rig, job);
}

struct entry *step_entry(const struct sequencer *sequencer)
{
    struct entry *head = sequencer->queue.head;

    return head && head->started ? head : NULL;
}

void step_finish_entry(struct sequencer *sequencer, struct entry *entry,
                       const struct outcome *outcome)
{
    sequencer->events->changed(sequencer->context);
    queue_finish(&sequencer->queue, entry, outcome);
}

void step_start_function(struct sequencer *sequencer, struct entry *entry)
{
    struct job job = { .kind = JOB_FUNCTION,
                       .freq = dial_rx_freq(&sequencer->dial),
                       .function = entry->command.function,
                       .file = entry->file };

    memcpy(job.args, entry->command.args, sizeof job.args);
    entry->started = true;
    step_start(sequencer, STEP_FUNCTION, &job);
}

static void function_finished(struct sequencer *sequencer, struct entry *entry,
                              const struct outcome *outcome)
{
    const struct function *function = entry->command.function;
    struct outcome ended;

    if (function->transmits) {
        outcome_set(&ended, REASON_CANCELLED, "%s has ended", function->name);
        guard_end(&sequencer->guard, outcome->reason == REASON_OK ? &ended : outcome);
        keying_release(sequencer);
    }
    if (outcome->reason == REASON_OK)
        sequencer->off_the_dial = false;
    tuning_follow_radio(sequencer);
    step_finish_entry(sequencer, entry, outcome);
}

static bool must_return_first(const struct sequencer *sequencer, const struct entry *next)
{
    if (!sequencer->return_owed || keying_is_on_air(sequencer) ||
        timer_is_running(&sequencer->retry))
        return false;
    return !next ||
           (!command_keys(&next->command) && !sequencer_must_tune(sequencer, &next->command));
}

/* False if nothing can be done now. */
static bool start_next(struct sequencer *sequencer)
{
    if (sequencer->presence == RIG_UNKNOWN)
        return false;
    if (sequencer->unkey_owed) {
        if (!timer_is_running(&sequencer->retry))
            keying_start_unkey(sequencer);
        return false;
    }
    keying_yield_to_hand(sequencer);
    struct entry *next = sequencer->queue.head;

    if (sequencer->facts->presence != RIG_ONLINE) {
        if (next && !command_needs_answering_radio(&next->command))
            step_start_function(sequencer, next);
        return false;
    }
    if (must_return_first(sequencer, next)) {
        tuning_start_return(sequencer);
        return false;
    }
    if (!next)
        return false;
    if (command_is_for_dial(&next->command))
        return tuning_start(sequencer, next);
    if (command_keys(&next->command))
        keying_start(sequencer, next);
    else if (keying_is_on_air(sequencer))
        return false;
    else if (next->command.kind == COMMAND_FUNCTION)
        step_start_function(sequencer, next);
    else
        tuning_start_emitting(sequencer, next);
    return true;
}

void sequencer_advance(struct sequencer *sequencer)
{
    while (sequencer->step == STEP_IDLE && start_next(sequencer)) {
    }
    arm_failsafe(sequencer);
    sequencer->events->changed(sequencer->context);
}

void sequencer_flush(struct sequencer *sequencer, const struct outcome *why)
{
    if (queue_find_key_request(&sequencer->queue))
        sequencer_unkey(sequencer, why);
    for (struct entry *entry = sequencer->queue.head, *next; entry; entry = next) {
        next = entry->next;
        if (entry->started ||
            (why->reason == REASON_OFFLINE && !command_needs_answering_radio(&entry->command)))
            continue;
        /* Its client may have been told that it succeeded. */
        if (command_sets_freq(&entry->command))
            sequencer->tuning_failed = true;
        step_finish_entry(sequencer, entry, why);
    }
}

static void on_job_finished(void *context, const struct outcome *outcome)
{
    struct sequencer *sequencer = context;
    struct entry *entry = step_entry(sequencer);
    enum step step = sequencer->step;

    sequencer->step = STEP_IDLE;
    if (step == STEP_TUNING || step == STEP_TUNING_TO_KEY || step == STEP_RETURNING)
        sequencer->tuning_failed = outcome->reason != REASON_OK;
    if (outcome->reason == REASON_OK &&
        (step == STEP_TUNING || (step == STEP_EMITTING && sequencer->facts->freq == 0)))
        sequencer->emitting = false;
    if (step == STEP_UNKEYING)
        keying_unkey_finished(sequencer, outcome);
    else if (step == STEP_RETURNING)
        tuning_return_finished(sequencer, outcome);
    else if (step == STEP_TUNING_TO_KEY || step == STEP_KEYING)
        keying_finished(sequencer, step, outcome);
    else if (entry && step == STEP_TUNING)
        tuning_finished(sequencer, entry, outcome);
    else if (entry && step == STEP_SETTING_FILTER)
        tuning_filter_finished(sequencer, entry, outcome);
    else if (entry && step == STEP_SETTING_MODE)
        tuning_mode_finished(sequencer, entry, outcome);
    else if (entry && step == STEP_FUNCTION)
        function_finished(sequencer, entry, outcome);
    else if (entry)
        tuning_emitting_finished(sequencer, entry, outcome);
    tuning_follow_radio(sequencer);
    sequencer_advance(sequencer);
}

static void on_facts_changed(void *context)
{
    struct sequencer *sequencer = context;
    const struct rig_facts *facts = sequencer->facts;
    bool arrived = facts->presence == RIG_ONLINE && sequencer->presence != RIG_ONLINE;

    sequencer->presence = facts->presence;
    if (arrived) {
        sequencer->filter_sent = 0;
        sequencer->off_the_dial = false;
        sequencer->unkey_owed = true;
        timer_stop(&sequencer->retry);
    } else if (facts->presence == RIG_OFFLINE) {
        if (guard_is_claimed(&sequencer->guard))
            sequencer_unkey(sequencer, &facts->absence);
        sequencer_flush(sequencer, &facts->absence);
    }
    sequencer_inhibit(sequencer, INHIBITED_BY_RADIO,
                      facts->inhibited ? "its inhibit input is active" : NULL);
    tuning_follow_radio(sequencer);
    guard_note_hand(&sequencer->guard, sequencer_is_keyed_by_hand(sequencer),
                    dial_rx_freq(&sequencer->dial));
    sequencer_advance(sequencer);
}

static void on_tx_fault(void *context, const struct outcome *fault)
{
    struct sequencer *sequencer = context;

    if (sequencer->transmitter == TRANSMITTER_ON)
        sequencer_unkey(sequencer, fault);
    sequencer_advance(sequencer);
}

static void on_timeout(void *context)
{
    struct sequencer *sequencer = context;
    struct outcome why;

    guard_time_out(&sequencer->guard, &why);
    sequencer_unkey(sequencer, &why);
    sequencer_advance(sequencer);
}

static void on_transmission_ended(void *context, const struct transmission *transmission)
{
    struct sequencer *sequencer = context;

    sequencer->events->transmitted(sequencer->context, transmission);
}

static void on_retry(void *context)
{
    sequencer_advance(context);
}

void sequencer_init(struct sequencer *sequencer, struct clock *clock,
                    const struct radio_config *config, struct wire *wire,
                    const struct sequencer_events *events, void *context)
{
    static const struct rig_events rig_events = { on_facts_changed, on_job_finished, on_tx_fault };
    static const struct guard_events guard_events = { on_timeout, on_transmission_ended };

    *sequencer = (struct sequencer){
        .config = config,
        .events = events,
        .context = context,
    };
    guard_init(&sequencer->guard, clock, config, &guard_events, sequencer);
    timer_init(&sequencer->retry, clock, on_retry, sequencer);
    sequencer->rig = rig_create(clock, config, wire, &rig_events, sequencer);
    sequencer->facts = rig_facts(sequencer->rig);
}

void sequencer_empty(struct sequencer *sequencer)
{
    struct outcome why;

    outcome_set(&why, REASON_CANCELLED, "shackd is stopping");
    guard_end(&sequencer->guard, &why);
    guard_clear_timeout(&sequencer->guard, NULL);
    while (sequencer->queue.head)
        queue_finish(&sequencer->queue, sequencer->queue.head, &why);
    tickets_answer(&sequencer->unkey_tickets, &why);
}

void sequencer_release(struct sequencer *sequencer)
{
    timer_stop(&sequencer->retry);
    rig_destroy(sequencer->rig);
}

bool sequencer_is_at_rest(const struct sequencer *sequencer)
{
    return sequencer->presence != RIG_UNKNOWN && sequencer->step == STEP_IDLE;
}
