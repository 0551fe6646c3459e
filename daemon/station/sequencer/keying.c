/* The steps that put a radio on the air, and take it off. */
#include "daemon/station/sequencer/steps.h"
#include "protocol/dial.h"

static bool is_cross_mode(const struct sequencer *sequencer)
{
    const struct dial *dial = &sequencer->dial;

    return sequencer->config->caps.sets_mode &&
           dial->vfos[dial_tx_vfo(dial)].mode != dial->vfos[dial->active].mode;
}

bool keying_is_on_air(const struct sequencer *sequencer)
{
    return sequencer->transmitter == TRANSMITTER_ON || sequencer->facts->transmitting;
}

static void end_claim(struct sequencer *sequencer, const struct outcome *why)
{
    struct entry *key_request = queue_find_key_request(&sequencer->queue);

    guard_end(&sequencer->guard, why);
    if (key_request)
        step_finish_entry(sequencer, key_request, why);
}

void keying_release(struct sequencer *sequencer)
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
    keying_release(sequencer);
    end_claim(sequencer, why);
}

void sequencer_inhibit(struct sequencer *sequencer, enum inhibitor inhibitor, const char *cause)
{
    struct outcome why;

    guard_inhibit(&sequencer->guard, inhibitor, cause);
    if (guard_is_claimed(&sequencer->guard) && !guard_check_inhibits(&sequencer->guard, &why))
        sequencer_unkey(sequencer, &why);
}

void keying_start_unkey(struct sequencer *sequencer)
{
    sequencer->unkey_owed = false;
    sequencer->lines_dropped = rig_drop_keys(sequencer->rig);
    step_start(sequencer, STEP_UNKEYING, &(struct job){ .kind = JOB_UNKEY });
}

bool sequencer_unkey_in_doubt(const struct sequencer *sequencer)
{
    return sequencer->transmitter == TRANSMITTER_RELEASING &&
           (sequencer->config->caps.driver_keys || !sequencer->lines_dropped);
}

void keying_unkey_finished(struct sequencer *sequencer, const struct outcome *outcome)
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

bool keying_check_freq(const struct sequencer *sequencer, freq_t freq, struct outcome *outcome)
{
    const struct value *unknown = details_get(&sequencer->facts->details, DETAIL_TX_UNKNOWN);
    const struct value *offset = details_get(&sequencer->facts->details, DETAIL_TX_OFFSET);

    if (unknown && !sequencer->config->caps.tx_anywhere)
        return outcome_fail(outcome, REASON_UNKNOWN_FREQ, "%s may transmit on any frequency: %s",
                            sequencer->config->name, unknown->text);
    return guard_check_band(&sequencer->guard, freq + (offset ? offset->number : 0), outcome);
}

static bool check_freq_known(const struct sequencer *sequencer, struct outcome *outcome)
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
    const struct radio_config *config = sequencer->config;
    freq_t tx = dial_tx_freq(&sequencer->dial);

    /* A turn of the knob may have carried the shifted frequency out of the radio's range. */
    return check_freq_known(sequencer, outcome) &&
           guard_check_dial(&sequencer->guard, &sequencer->dial, outcome) &&
           keying_check_freq(sequencer, tx, outcome) &&
           (tx == dial_rx_freq(&sequencer->dial) ||
            dial_check_range(tx, &config->caps, config->name, outcome));
}

void keying_yield_to_hand(struct sequencer *sequencer)
{
    struct outcome refusal;

    if (!sequencer_is_keyed_by_hand(sequencer) || !queue_find_key_request(&sequencer->queue))
        return;
    outcome_set(&refusal, REASON_BUSY, "%s has been keyed at the radio itself",
                sequencer->config->name);
    end_claim(sequencer, &refusal);
}

static void key(struct sequencer *sequencer)
{
    sequencer->transmitter = TRANSMITTER_ON;
    guard_keying(&sequencer->guard, dial_tx_freq(&sequencer->dial));
    sequencer->events->changed(sequencer->context); /* an amplifier hears of it first */
    step_start(sequencer, STEP_KEYING,
               &(struct job){ .kind = JOB_KEY, .freq = dial_tx_freq(&sequencer->dial) });
}

void keying_start(struct sequencer *sequencer, struct entry *entry)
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
        tuning_send(sequencer, STEP_TUNING_TO_KEY, tx,
                    vfo->mode != sequencer->facts->mode ? tuning_mode_owed(sequencer, vfo) : NULL);
    else
        key(sequencer);
}

void keying_finished(struct sequencer *sequencer, enum step step, const struct outcome *outcome)
{
    struct entry *entry = step_entry(sequencer);

    if (!entry)
        return;
    if (outcome->reason != REASON_OK) {
        sequencer_unkey(sequencer, outcome);
    } else if (step == STEP_TUNING_TO_KEY) {
        key(sequencer);
    } else {
        guard_on_air(&sequencer->guard);
        if (entry->command.kind == COMMAND_FUNCTION)
            step_start_function(sequencer, entry);
        else
            step_finish_entry(sequencer, entry, outcome);
    }
}

bool sequencer_is_keyed_by_hand(const struct sequencer *sequencer)
{
    return sequencer->transmitter == TRANSMITTER_OFF && sequencer->facts->transmitting;
}
