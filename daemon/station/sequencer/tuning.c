/* The steps that give the radio a frequency, a mode or a filter, and follow its own knobs. */
#include "daemon/station/sequencer/steps.h"
#include "protocol/dial.h"

void tuning_send(struct sequencer *sequencer, enum step step, freq_t freq,
                 const struct vfo_setting *mode)
{
    enum tune_purpose purpose = step == STEP_TUNING_TO_KEY ? TUNE_TO_KEY
                                : step == STEP_RETURNING   ? TUNE_TO_RETURN
                                                           : TUNE_TO_STAY;

    step_start(sequencer, step,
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

const struct vfo_setting *tuning_mode_owed(const struct sequencer *sequencer,
                                           const struct vfo_setting *vfo)
{
    const struct rig_facts *facts = sequencer->facts;

    return facts->mode_known && (vfo->mode != facts->mode || vfo->passband != facts->width_hz)
               ? vfo
               : NULL;
}

/* The frequency that the radio should have now, by this dial. */
static freq_t live_freq(const struct sequencer *sequencer, const struct dial *dial)
{
    return sequencer->transmitter == TRANSMITTER_ON ? dial_tx_freq(dial) : dial_rx_freq(dial);
}

/* A generator that is switched off keeps its frequency for when it is next wanted. */
static bool is_parked(const struct sequencer *sequencer)
{
    return sequencer->off_the_dial || sequencer->facts->freq == 0;
}

void tuning_follow_radio(struct sequencer *sequencer)
{
    const struct rig_facts *facts = sequencer->facts;
    struct dial *dial = &sequencer->dial;
    bool keyed = sequencer->transmitter == TRANSMITTER_ON;
    bool in_flux = sequencer->step == STEP_TUNING || sequencer->step == STEP_SETTING_MODE ||
                   (sequencer->return_owed && !keyed);
    struct outcome trespass;

    if (!facts->freq_known || in_flux || is_parked(sequencer))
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
    if (keyed && !keying_check_freq(sequencer, facts->freq, &trespass))
        sequencer_unkey(sequencer, &trespass);
}

void sequencer_correct(struct sequencer *sequencer, const struct correction *correction)
{
    struct dial *dial = &sequencer->dial;
    freq_t freq = live_freq(sequencer, dial);

    /* Left to tuning_follow_radio, this would look like a turn of the knob. */
    if (sequencer->facts->freq_known && !is_parked(sequencer))
        dial->vfos[live_vfo(sequencer, dial)].freq +=
            correction_at(correction, freq) - correction_at(rig_correction(sequencer->rig), freq);
    rig_correct(sequencer->rig, correction);
}

bool sequencer_must_tune(const struct sequencer *sequencer, const struct command *command)
{
    const struct dial *dial = &sequencer->dial;
    struct dial after = dial_after(dial, command);

    if (live_freq(sequencer, &after) != live_freq(sequencer, dial))
        return true;
    /* A frequency that seems unchanged is sent all the same: the dial may have been turned. */
    return !keying_is_on_air(sequencer) && command_sets_freq(command) &&
           command->vfo == dial->active;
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
    return tuning_mode_owed(sequencer, &after.vfos[live]) != NULL;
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

bool tuning_start(struct sequencer *sequencer, struct entry *entry)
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
        step_finish_entry(sequencer, entry, &outcome);
        return true;
    }
    if (sequencer_must_set_filter(sequencer, &entry->command)) {
        entry->started = true;
        step_start(sequencer, STEP_SETTING_FILTER,
                   &(struct job){ .kind = JOB_SET_FILTER,
                                  .width_hz = active_width(sequencer, &entry->command) });
    } else if (sets_mode && !sequencer_must_tune(sequencer, &entry->command)) {
        entry->started = true;
        tuning_send(sequencer, STEP_SETTING_MODE, freq, &mode);
    } else if (!sequencer_must_tune(sequencer, &entry->command)) {
        sequencer->dial = after;
        step_finish_entry(sequencer, entry, &outcome);
    } else if (keying_is_on_air(sequencer) && !config->caps.retunes_keyed) {
        return false;
    } else if (keying_is_on_air(sequencer) && !keying_check_freq(sequencer, freq, &outcome)) {
        step_finish_entry(sequencer, entry, &outcome);
    } else {
        entry->started = true;
        if (sequencer->transmitter == TRANSMITTER_ON && freq != dial_rx_freq(&after))
            sequencer->return_owed = true;
        tuning_send(sequencer, STEP_TUNING, freq, sets_mode ? &mode : NULL);
    }
    return true;
}

void sequencer_withdraw_tuning(struct sequencer *sequencer)
{
    struct entry *entry = step_entry(sequencer);

    if (!entry || sequencer->step != STEP_TUNING || !rig_withdraw_tuning(sequencer->rig))
        return;
    sequencer->step = STEP_IDLE;
    entry->started = false;
}

void tuning_finished(struct sequencer *sequencer, struct entry *entry,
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
        tuning_follow_radio(sequencer);
    } else if (sequencer->transmitter == TRANSMITTER_ON) {
        sequencer_unkey(sequencer, outcome);
    }
    step_finish_entry(sequencer, entry, outcome);
}

void tuning_mode_finished(struct sequencer *sequencer, struct entry *entry,
                          const struct outcome *outcome)
{
    if (outcome->reason == REASON_OK)
        sequencer->dial = dial_after(&sequencer->dial, &entry->command);
    tuning_follow_radio(sequencer);
    step_finish_entry(sequencer, entry, outcome);
}

void tuning_filter_finished(struct sequencer *sequencer, struct entry *entry,
                            const struct outcome *outcome)
{
    entry->started = false;
    sequencer->filter_sent =
        outcome->reason == REASON_OK ? active_width(sequencer, &entry->command) : 0;
    if (outcome->reason != REASON_OK && outcome->reason != REASON_CANCELLED)
        step_finish_entry(sequencer, entry, outcome);
}

void tuning_return_finished(struct sequencer *sequencer, const struct outcome *outcome)
{
    if (outcome->reason == REASON_OK)
        sequencer->return_owed = false;
    else
        timer_start(&sequencer->retry, RETRY_DELAY);
}

void tuning_start_emitting(struct sequencer *sequencer, struct entry *entry)
{
    const struct command *command = &entry->command;

    entry->started = true;
    sequencer->off_the_dial = true;
    sequencer->emitting |= command->freq != 0;
    step_start(
        sequencer, STEP_EMITTING,
        &(struct job){ .kind = JOB_TUNE, .freq = command->freq, .next_due = command->next_due });
}

void tuning_start_return(struct sequencer *sequencer)
{
    struct freq_range range = sequencer->config->caps.tunes;

    tuning_send(sequencer, STEP_RETURNING,
                MAX(range.low, MIN(dial_rx_freq(&sequencer->dial), range.high)),
                tuning_mode_owed(sequencer, &sequencer->dial.vfos[sequencer->dial.active]));
}

void tuning_emitting_finished(struct sequencer *sequencer, struct entry *entry,
                              const struct outcome *outcome)
{
    if (outcome->reason == REASON_OK && entry->command.freq == 0)
        sequencer->off_the_dial = false;
    step_finish_entry(sequencer, entry, outcome);
}
