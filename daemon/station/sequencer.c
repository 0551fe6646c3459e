#include "daemon/station/sequencer.h"

#include <string.h>

#include "daemon/station/dial.h"

#define RETRY_DELAY (500 * MILLISECONDS)

/* A generator's steady output is not shackd's to end. */
static void arm_failsafe(struct sequencer *sequencer)
{
    rig_arm(sequencer->rig, sequencer->transmitter != TRANSMITTER_OFF || sequencer->emitting);
}

static void start_job(struct sequencer *sequencer, enum step step, const struct job *job)
{
    sequencer->step = step;
    arm_failsafe(sequencer);
    rig_start(sequencer->rig, job);
}

/* `mode` is NULL to leave the radio's as it is. */
static void start_tune(struct sequencer *sequencer, enum step step, freq_t freq,
                       const struct vfo_setting *mode)
{
    enum tune_purpose purpose = step == STEP_TUNING_TO_KEY ? TUNE_TO_KEY
                                : step == STEP_RETURNING   ? TUNE_TO_RETURN
                                                           : TUNE_TO_STAY;

    start_job(sequencer, step,
              &(struct job){ .kind = step == STEP_SETTING_MODE ? JOB_SET_MODE : JOB_TUNE,
                             .freq = freq,
                             .purpose = purpose,
                             .has_mode = mode != NULL,
                             .mode = mode ? mode->mode : 0,
                             .width_hz = mode ? mode->passband : 0 });
}

static enum vfo live_vfo(const struct sequencer *sequencer, const struct dial *dial)
{
    return sequencer->transmitter == TRANSMITTER_ON ? dial_tx_vfo(dial) : dial->active;
}

/* `vfo` if the radio is known to have another mode or width, and otherwise NULL. */
static const struct vfo_setting *mode_owed(const struct sequencer *sequencer,
                                           const struct vfo_setting *vfo)
{
    const struct rig_facts *facts = sequencer->facts;

    return facts->mode_known && (vfo->mode != facts->mode || vfo->passband != facts->width_hz)
               ? vfo
               : NULL;
}

static bool is_cross_mode(const struct sequencer *sequencer)
{
    const struct dial *dial = &sequencer->dial;

    return sequencer->config->caps.sets_mode &&
           dial->vfos[dial_tx_vfo(dial)].mode != dial->vfos[dial->active].mode;
}

/* The frequency that the radio should have now, by this dial. */
static freq_t live_freq(const struct sequencer *sequencer, const struct dial *dial)
{
    return sequencer->transmitter == TRANSMITTER_ON ? dial_tx_freq(dial) : dial_rx_freq(dial);
}

static bool is_on_air(const struct sequencer *sequencer)
{
    return sequencer->transmitter == TRANSMITTER_ON || sequencer->facts->transmitting;
}

/* The entry that the job in hand is for. NULL if it was a key request, and has been cancelled. */
static struct entry *started_entry(const struct sequencer *sequencer)
{
    struct entry *head = sequencer->queue.head;

    return head && head->started ? head : NULL;
}

static void finish_entry(struct sequencer *sequencer, struct entry *entry,
                         const struct outcome *outcome)
{
    sequencer->events->changed(sequencer->context);
    queue_finish(&sequencer->queue, entry, outcome);
}

/* Unkeying */

static void end_claim(struct sequencer *sequencer, const struct outcome *why)
{
    struct entry *key_request = queue_find_key_request(&sequencer->queue);

    guard_end(&sequencer->guard, why);
    if (key_request)
        finish_entry(sequencer, key_request, why);
}

static void release_transmitter(struct sequencer *sequencer)
{
    sequencer->lines_dropped = rig_drop_keys(sequencer->rig);
    if (sequencer->transmitter == TRANSMITTER_ON) {
        sequencer->transmitter = TRANSMITTER_RELEASING;
        if (dial_rx_freq(&sequencer->dial) != dial_tx_freq(&sequencer->dial) ||
            is_cross_mode(sequencer))
            sequencer->return_owed = true;
    }
    if (sequencer->step != STEP_UNKEYING)
        sequencer->unkey_owed = true;
    timer_stop(&sequencer->retry);
}

void sequencer_unkey(struct sequencer *sequencer, const struct outcome *why)
{
    release_transmitter(sequencer);
    end_claim(sequencer, why);
}

void sequencer_inhibit(struct sequencer *sequencer, enum inhibitor inhibitor, const char *cause)
{
    struct outcome why;

    guard_inhibit(&sequencer->guard, inhibitor, cause);
    if (guard_is_claimed(&sequencer->guard) && !guard_check_inhibits(&sequencer->guard, &why))
        sequencer_unkey(sequencer, &why);
}

static void start_unkey(struct sequencer *sequencer)
{
    sequencer->unkey_owed = false;
    sequencer->lines_dropped = rig_drop_keys(sequencer->rig);
    start_job(sequencer, STEP_UNKEYING, &(struct job){ .kind = JOB_UNKEY });
}

bool sequencer_unkey_in_doubt(const struct sequencer *sequencer)
{
    return sequencer->transmitter == TRANSMITTER_RELEASING &&
           (sequencer->config->caps.driver_keys || !sequencer->lines_dropped);
}

static void unkey_finished(struct sequencer *sequencer, const struct outcome *outcome)
{
    struct guard *guard = &sequencer->guard;

    sequencer->last_unkey = *outcome;
    if (outcome->reason != REASON_OK &&
        (sequencer_unkey_in_doubt(sequencer) || sequencer->facts->transmitting)) {
        guard_raise_alarm(guard, outcome);
        sequencer_flush(sequencer, &guard->alarm);
        sequencer->unkey_owed = true;
        timer_start(&sequencer->retry, RETRY_DELAY);
    } else {
        sequencer->transmitter = TRANSMITTER_OFF;
        guard_clear_alarm(guard);
    }
    sequencer->events->changed(sequencer->context);
    tickets_answer(&sequencer->unkey_tickets, &guard->alarm);
}

/* Whether the radio may transmit while tuned to `freq`, with what its own switches make of that. */
static bool check_tx_freq(const struct sequencer *sequencer, freq_t freq, struct outcome *outcome)
{
    const struct value *unknown = details_get(&sequencer->facts->details, DETAIL_TX_UNKNOWN);
    const struct value *offset = details_get(&sequencer->facts->details, DETAIL_TX_OFFSET);

    if (unknown && !sequencer->config->caps.tx_anywhere)
        return outcome_fail(outcome, REASON_UNKNOWN_FREQ, "%s may transmit on any frequency: %s",
                            sequencer->config->name, unknown->text);
    return guard_check_band(&sequencer->guard, freq + (offset ? offset->number : 0), outcome);
}

/* Moves the VFO in use to where the radio says that it is. */
static void follow_radio(struct sequencer *sequencer)
{
    const struct rig_facts *facts = sequencer->facts;
    struct dial *dial = &sequencer->dial;
    bool keyed = sequencer->transmitter == TRANSMITTER_ON;
    bool in_flux = sequencer->step == STEP_TUNING || sequencer->step == STEP_SETTING_MODE ||
                   (sequencer->return_owed && !keyed);
    /* A generator that is switched off keeps its frequency for when it is next wanted. */
    bool parked = sequencer->off_the_dial || facts->freq == 0;
    struct outcome trespass;

    if (!facts->freq_known || in_flux || parked)
        return;
    struct vfo_setting *vfo = &dial->vfos[live_vfo(sequencer, dial)];

    if (facts->mode_known) {
        vfo->mode = facts->mode;
        vfo->passband = facts->width_hz;
    }
    if (facts->freq != live_freq(sequencer, dial)) {
        vfo->freq += facts->freq - live_freq(sequencer, dial);
        dial_leave_channel(dial);
    }
    if (keyed && !check_tx_freq(sequencer, facts->freq, &trespass))
        sequencer_unkey(sequencer, &trespass);
}

/* Functions */

static void start_function(struct sequencer *sequencer, struct entry *entry)
{
    struct job job = { .kind = JOB_FUNCTION,
                       .freq = dial_rx_freq(&sequencer->dial),
                       .function = entry->command.function,
                       .file = entry->file };

    memcpy(job.args, entry->command.args, sizeof job.args);
    entry->started = true;
    start_job(sequencer, STEP_FUNCTION, &job);
}

static void function_finished(struct sequencer *sequencer, struct entry *entry,
                              const struct outcome *outcome)
{
    const struct function *function = entry->command.function;
    struct outcome ended;

    if (function->transmits) {
        outcome_set(&ended, REASON_CANCELLED, "%s has ended", function->name);
        guard_end(&sequencer->guard, outcome->reason == REASON_OK ? &ended : outcome);
        release_transmitter(sequencer);
    }
    if (outcome->reason == REASON_OK)
        sequencer->off_the_dial = false;
    follow_radio(sequencer);
    finish_entry(sequencer, entry, outcome);
}

/* Keying */

bool sequencer_check_freq_known(const struct sequencer *sequencer, struct outcome *outcome)
{
    const struct radio_config *config = sequencer->config;

    if (config->caps.tx_anywhere || (sequencer->facts->freq_known && !sequencer->tuning_failed))
        return true;
    const struct value *cause = details_get(&sequencer->facts->details, DETAIL_TX_UNKNOWN);

    if (cause)
        return outcome_fail(outcome, REASON_UNKNOWN_FREQ, "%s may transmit on any frequency: %s",
                            config->name, cause->text);
    return outcome_fail(
        outcome, REASON_UNKNOWN_FREQ, "%s %s; set a frequency before keying", config->name,
        sequencer->tuning_failed ? "did not take its last tuning" : "may be on any frequency");
}

static bool check_may_radiate(const struct sequencer *sequencer, struct outcome *outcome)
{
    if (sequencer_is_keyed_by_hand(sequencer))
        return outcome_fail(outcome, REASON_BUSY, "%s has been keyed at the radio itself",
                            sequencer->config->name);
    const struct radio_config *config = sequencer->config;
    freq_t tx = dial_tx_freq(&sequencer->dial);

    /* A turn of the knob may have carried the shifted frequency out of the radio's range. */
    return sequencer_check_freq_known(sequencer, outcome) &&
           guard_check_dial(&sequencer->guard, &sequencer->dial, outcome) &&
           check_tx_freq(sequencer, tx, outcome) &&
           (tx == dial_rx_freq(&sequencer->dial) ||
            dial_check_range(tx, &config->caps, config->name, outcome));
}

static void key(struct sequencer *sequencer)
{
    sequencer->transmitter = TRANSMITTER_ON;
    guard_keying(&sequencer->guard, dial_tx_freq(&sequencer->dial));
    start_job(sequencer, STEP_KEYING,
              &(struct job){ .kind = JOB_KEY, .freq = dial_tx_freq(&sequencer->dial) });
}

static void start_key_request(struct sequencer *sequencer, struct entry *entry)
{
    freq_t tx = dial_tx_freq(&sequencer->dial);
    struct outcome refusal;

    if (!check_may_radiate(sequencer, &refusal)) {
        end_claim(sequencer, &refusal);
        return;
    }
    entry->started = true;
    if (tx != dial_rx_freq(&sequencer->dial) || is_cross_mode(sequencer))
        sequencer->return_owed = true;
    const struct vfo_setting *vfo = &sequencer->dial.vfos[dial_tx_vfo(&sequencer->dial)];

    /* The width alone is the receiver's business, and not worth the delay. */
    if (sequencer->return_owed)
        start_tune(sequencer, STEP_TUNING_TO_KEY, tx,
                   vfo->mode != sequencer->facts->mode ? mode_owed(sequencer, vfo) : NULL);
    else
        key(sequencer);
}

static void key_step_finished(struct sequencer *sequencer, enum step step,
                              const struct outcome *outcome)
{
    struct entry *entry = started_entry(sequencer);

    if (!entry)
        return;
    if (outcome->reason != REASON_OK) {
        sequencer_unkey(sequencer, outcome);
    } else if (step == STEP_TUNING_TO_KEY) {
        key(sequencer);
    } else {
        guard_on_air(&sequencer->guard);
        if (entry->command.kind == COMMAND_FUNCTION)
            start_function(sequencer, entry);
        else
            finish_entry(sequencer, entry, outcome);
    }
}

/* Tuning */

bool sequencer_must_tune(const struct sequencer *sequencer, const struct command *command)
{
    const struct dial *dial = &sequencer->dial;
    struct dial after = dial_after(dial, command);

    if (live_freq(sequencer, &after) != live_freq(sequencer, dial))
        return true;
    /* A frequency that seems unchanged is sent all the same: the dial may have been turned. */
    return !is_on_air(sequencer) && command_sets_freq(command) && command->vfo == dial->active;
}

bool sequencer_must_set_mode(const struct sequencer *sequencer, const struct command *command)
{
    struct dial after = dial_after(&sequencer->dial, command);
    enum vfo live = live_vfo(sequencer, &after);

    if (!sequencer->config->caps.sets_mode)
        return false;
    /* A mode that is asked for by itself is sent all the same: the switch may have been turned. */
    if (command->has_mode && command->vfo == live &&
        (command->kind == COMMAND_SET_MODE || !sequencer->facts->mode_known))
        return true;
    return mode_owed(sequencer, &after.vfos[live]) != NULL;
}

static int active_width(const struct sequencer *sequencer, const struct command *command)
{
    struct dial after = dial_after(&sequencer->dial, command);

    return after.vfos[after.active].passband;
}

bool sequencer_must_set_filter(const struct sequencer *sequencer, const struct command *command)
{
    return sequencer->config->caps.sets_filter &&
           active_width(sequencer, command) != sequencer->filter_sent;
}

/* False if the command has to wait for the unkey. */
static bool start_dial_command(struct sequencer *sequencer, struct entry *entry)
{
    const struct radio_config *config = sequencer->config;
    struct dial after = dial_after(&sequencer->dial, &entry->command);
    freq_t freq = live_freq(sequencer, &after);
    struct vfo_setting mode = after.vfos[live_vfo(sequencer, &after)];
    bool sets_mode = sequencer_must_set_mode(sequencer, &entry->command);
    struct outcome outcome = outcome_ok;

    if (entry->command.has_mode && entry->command.passband == PASSBAND_KEEP)
        mode.passband = PASSBAND_KEEP;
    if (!dial_check_move(&sequencer->dial, &after, &config->caps, config->name, &outcome)) {
        finish_entry(sequencer, entry, &outcome);
        return true;
    }
    if (sequencer_must_set_filter(sequencer, &entry->command)) {
        entry->started = true;
        start_job(sequencer, STEP_SETTING_FILTER,
                  &(struct job){ .kind = JOB_SET_FILTER,
                                 .width_hz = active_width(sequencer, &entry->command) });
    } else if (sets_mode && !sequencer_must_tune(sequencer, &entry->command)) {
        entry->started = true;
        start_tune(sequencer, STEP_SETTING_MODE, freq, &mode);
    } else if (!sequencer_must_tune(sequencer, &entry->command)) {
        sequencer->dial = after;
        finish_entry(sequencer, entry, &outcome);
    } else if (is_on_air(sequencer) && !config->caps.retunes_keyed) {
        return false;
    } else if (is_on_air(sequencer) && !check_tx_freq(sequencer, freq, &outcome)) {
        finish_entry(sequencer, entry, &outcome);
    } else {
        entry->started = true;
        if (sequencer->transmitter == TRANSMITTER_ON && freq != dial_rx_freq(&after))
            sequencer->return_owed = true;
        start_tune(sequencer, STEP_TUNING, freq, sets_mode ? &mode : NULL);
    }
    return true;
}

static void tuning_finished(struct sequencer *sequencer, struct entry *entry,
                            const struct outcome *outcome)
{
    if (outcome->reason == REASON_CANCELLED) {
        entry->started = false; /* an unkey pushed in, and this runs again after it */
        return;
    }
    if (outcome->reason == REASON_OK) {
        sequencer->dial = dial_after(&sequencer->dial, &entry->command);
        if (sequencer->transmitter == TRANSMITTER_OFF)
            sequencer->return_owed = false;
        sequencer->off_the_dial = false;
        follow_radio(sequencer);
    } else if (sequencer->transmitter == TRANSMITTER_ON) {
        sequencer_unkey(sequencer, outcome);
    }
    finish_entry(sequencer, entry, outcome);
}

static void mode_finished(struct sequencer *sequencer, struct entry *entry,
                          const struct outcome *outcome)
{
    if (outcome->reason == REASON_OK)
        sequencer->dial = dial_after(&sequencer->dial, &entry->command);
    follow_radio(sequencer);
    finish_entry(sequencer, entry, outcome);
}

/* The rest of the command follows at its next turn. */
static void filter_finished(struct sequencer *sequencer, struct entry *entry,
                            const struct outcome *outcome)
{
    entry->started = false;
    sequencer->filter_sent =
        outcome->reason == REASON_OK ? active_width(sequencer, &entry->command) : 0;
    if (outcome->reason != REASON_OK && outcome->reason != REASON_CANCELLED)
        finish_entry(sequencer, entry, outcome);
}

static void return_finished(struct sequencer *sequencer, const struct outcome *outcome)
{
    if (outcome->reason == REASON_OK)
        sequencer->return_owed = false;
    else
        timer_start(&sequencer->retry, RETRY_DELAY);
}

/* Choosing the next job */

static void start_emitting(struct sequencer *sequencer, struct entry *entry)
{
    const struct command *command = &entry->command;

    entry->started = true;
    sequencer->off_the_dial = true;
    sequencer->emitting |= command->freq != 0;
    start_job(
        sequencer, STEP_EMITTING,
        &(struct job){ .kind = JOB_TUNE, .freq = command->freq, .next_due = command->next_due });
}

/* A turn of the knob while keyed may have carried the receive frequency out of the radio's range.
 * The radio then goes as far as it can, and the dial follows. */
static void start_return(struct sequencer *sequencer)
{
    struct freq_range range = sequencer->config->caps.tunes;

    start_tune(sequencer, STEP_RETURNING,
               MAX(range.low, MIN(dial_rx_freq(&sequencer->dial), range.high)),
               mode_owed(sequencer, &sequencer->dial.vfos[sequencer->dial.active]));
}

/* Once the output is off, a frequency that it is found on later is the generator's own again. */
static void emitting_finished(struct sequencer *sequencer, struct entry *entry,
                              const struct outcome *outcome)
{
    if (outcome->reason == REASON_OK && entry->command.freq == 0)
        sequencer->off_the_dial = false;
    finish_entry(sequencer, entry, outcome);
}

static bool must_return_first(const struct sequencer *sequencer, const struct entry *next)
{
    if (!sequencer->return_owed || is_on_air(sequencer) || timer_is_running(&sequencer->retry))
        return false;
    return !next ||
           (!command_keys(&next->command) && !sequencer_must_tune(sequencer, &next->command));
}

/* False if nothing can be done now. */
static bool start_next(struct sequencer *sequencer)
{
    struct entry *next = sequencer->queue.head;

    if (sequencer->presence == RIG_UNKNOWN)
        return false;
    if (sequencer->unkey_owed) {
        if (!timer_is_running(&sequencer->retry))
            start_unkey(sequencer);
        return false;
    }
    if (sequencer->facts->presence != RIG_ONLINE) {
        if (next && !command_needs_answering_radio(&next->command))
            start_function(sequencer, next);
        return false;
    }
    if (must_return_first(sequencer, next)) {
        start_return(sequencer);
        return false;
    }
    if (!next)
        return false;
    if (command_is_for_dial(&next->command))
        return start_dial_command(sequencer, next);
    if (command_keys(&next->command))
        start_key_request(sequencer, next);
    else if (is_on_air(sequencer))
        return false;
    else if (next->command.kind == COMMAND_FUNCTION)
        start_function(sequencer, next);
    else
        start_emitting(sequencer, next);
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
        finish_entry(sequencer, entry, why);
    }
}

/* Events */

static void on_job_finished(void *context, const struct outcome *outcome)
{
    struct sequencer *sequencer = context;
    struct entry *entry = started_entry(sequencer);
    enum step step = sequencer->step;

    sequencer->step = STEP_IDLE;
    if (step == STEP_TUNING || step == STEP_TUNING_TO_KEY || step == STEP_RETURNING)
        sequencer->tuning_failed = outcome->reason != REASON_OK;
    if (outcome->reason == REASON_OK &&
        (step == STEP_TUNING || (step == STEP_EMITTING && sequencer->facts->freq == 0)))
        sequencer->emitting = false;
    if (step == STEP_UNKEYING)
        unkey_finished(sequencer, outcome);
    else if (step == STEP_RETURNING)
        return_finished(sequencer, outcome);
    else if (step == STEP_TUNING_TO_KEY || step == STEP_KEYING)
        key_step_finished(sequencer, step, outcome);
    else if (entry && step == STEP_TUNING)
        tuning_finished(sequencer, entry, outcome);
    else if (entry && step == STEP_SETTING_FILTER)
        filter_finished(sequencer, entry, outcome);
    else if (entry && step == STEP_SETTING_MODE)
        mode_finished(sequencer, entry, outcome);
    else if (entry && step == STEP_FUNCTION)
        function_finished(sequencer, entry, outcome);
    else if (entry)
        emitting_finished(sequencer, entry, outcome);
    follow_radio(sequencer);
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
    follow_radio(sequencer);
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

bool sequencer_is_keyed_by_hand(const struct sequencer *sequencer)
{
    return sequencer->transmitter == TRANSMITTER_OFF && sequencer->facts->transmitting;
}

bool sequencer_is_at_rest(const struct sequencer *sequencer)
{
    return sequencer->presence != RIG_UNKNOWN && sequencer->step == STEP_IDLE;
}
