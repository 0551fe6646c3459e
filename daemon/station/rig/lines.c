/* The lines that all radios share. Nothing raises a keying line unless the guard has keyed. */
#include "daemon/station/rig/parts.h"
#include "daemon/station/trace.h"

line_mask rig_note_lines(struct rig *rig, line_mask active)
{
    trace_lines(rig->config, rig->traced, active);
    if (rig->watcher && active != rig->traced)
        rig->watcher(rig->watcher_context, active);
    rig->traced = active;
    return active;
}

static bool is_unlocked(const struct rig *rig)
{
    return rig->config->caps.has_lock && !rig->facts.locked;
}

bool rig_drive_lines(struct rig *rig, line_mask which, line_mask active)
{
    if (!rig->may_key)
        active &= ~KEYING_LINES;
    if (is_unlocked(rig))
        active &= ~LINE_KEY;
    bool reached = rig->wire->ops->set_lines(rig->wire, which, active);
    if (reached)
        rig_note_lines(rig, (rig->traced & ~which) | active);
    return reached;
}

void rig_take_inputs(struct rig *rig, line_mask active)
{
    bool sense_fell = rig->steady & ~active & LINE_TX_SENSE;

    rig->steady = active & COMMON_INPUTS;
    rig_set_fact(rig, &rig->facts.dcd, active & LINE_DCD);
    rig_set_fact(rig, &rig->facts.locked, active & LINE_LOCK);
    rig_set_fact(rig, &rig->facts.inhibited, active & LINE_INHIBIT);
    rig_update_transmitting(rig);
    if (is_unlocked(rig) && (rig->traced & LINE_KEY)) {
        rig_drive_lines(rig, LINE_KEY, 0);
        rig_note_tx_fault(rig, "the synthesizer lost its lock");
    }
    if (rig->stage == JOB_AWAITING_SENSE && rig_sense_agrees(rig))
        rig_end_job(rig, &outcome_ok);
    else if (sense_fell && rig->may_key && rig_sense_follows_ptt(rig))
        rig_note_tx_fault(rig, "tx_sense shows that the radio has stopped transmitting");
}

void rig_sample_inputs(void *context)
{
    struct rig *rig = context;

    rig_take_inputs(rig, port_read_lines(&rig->port.port));
}

bool rig_set_key(struct rig *rig, bool down, struct outcome *outcome)
{
    const char *name = rig->config->name;

    if (!rig->config->caps.has_key_line)
        return outcome_fail(outcome, REASON_UNSUPPORTED,
                            "%s has no key_line; add one to its section of the configuration",
                            name);
    if (down && is_unlocked(rig))
        return outcome_fail(outcome, REASON_BLOCKED,
                            "the key of %s is dead while its synthesizer is unlocked", name);
    return rig_drive_lines(rig, LINE_KEY, down ? LINE_KEY : 0) ||
           outcome_fail(outcome, REASON_RADIO_FAULT, "the key line of %s cannot be set", name);
}

line_mask rig_read_lines(struct rig *rig)
{
    return port_read_lines(&rig->port.port);
}

bool rig_set_lines(struct rig *rig, line_mask which, line_mask active)
{
    return rig_drive_lines(rig, which & ~KEYING_LINES, active & which & ~KEYING_LINES);
}

void rig_watch_lines(struct rig *rig, void (*watcher)(void *context, line_mask active),
                     void *context)
{
    rig->watcher = watcher;
    rig->watcher_context = context;
}
