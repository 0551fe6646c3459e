/* What the radio has said, with its frequencies corrected. */
#include "daemon/io/log.h"
#include "daemon/station/rig/parts.h"

static void note_change(struct rig *rig)
{
    rig->facts_changed = true;
    timer_start(&rig->news, 0);
}

void rig_set_fact(struct rig *rig, bool *fact, bool value)
{
    if (*fact != value)
        note_change(rig);
    *fact = value;
}

static void take_own_freq(struct rig *rig, freq_t own)
{
    freq_t freq =
        own + (own == rig->tuned_own ? rig->tuned_offset : correction_at(&rig->correction, own));

    if (rig->facts.freq != freq)
        note_change(rig);
    rig->own_freq = own;
    rig->facts.freq = freq;
}

void rig_set_freq(struct rig *rig, freq_t own)
{
    take_own_freq(rig, own);
    rig_set_fact(rig, &rig->facts.freq_known, true);
}

static void set_mode(struct rig *rig, enum mode mode, int width_hz)
{
    if (rig->facts.mode != mode || rig->facts.width_hz != width_hz)
        note_change(rig);
    rig->facts.mode = mode;
    rig->facts.width_hz = width_hz;
    rig_set_fact(rig, &rig->facts.mode_known, mode != MODE_COUNT);
}

void rig_update_transmitting(struct rig *rig)
{
    rig_set_fact(rig, &rig->facts.transmitting,
                 rig->driver_says_transmitting || (rig->steady & LINE_TX_SENSE));
}

void rig_note_tx_fault(struct rig *rig, const char *message)
{
    outcome_set(&rig->tx_fault, REASON_RADIO_FAULT, "%s", message);
    timer_start(&rig->news, 0);
}

static void go_online(struct rig *rig)
{
    if (rig->facts.presence == RIG_ONLINE)
        return;
    log_info("radio %s: online", rig->config->name);
    timer_stop(&rig->first_look);
    rig->facts.presence = RIG_ONLINE;
    rig->facts.absence = outcome_ok;
    note_change(rig);
}

void rig_go_offline(struct rig *rig, const char *why)
{
    struct outcome absence;

    outcome_set(&absence, REASON_OFFLINE, "%s is offline: %s", rig->config->name, why);
    if (outcome_equal(&absence, &rig->facts.absence))
        return;
    log_warning("radio %s", absence.message);
    timer_stop(&rig->first_look);
    rig->facts.presence = RIG_OFFLINE;
    rig->facts.absence = absence;
    rig->facts.freq_known = false;
    rig->facts.mode_known = false;
    rig->driver_says_transmitting = false;
    rig_update_transmitting(rig);
    note_change(rig);
}

void rig_take_report(struct driver_port *port, const struct report *report)
{
    struct rig *rig = rig_of(&port->port);

    switch (report->kind) {
    case REPORT_ONLINE:
        go_online(rig);
        break;
    case REPORT_OFFLINE:
        rig_go_offline(rig, report->outcome.message);
        break;
    case REPORT_FREQ:
        rig_set_freq(rig, report->value.number);
        break;
    case REPORT_FREQ_LOST:
        rig_set_fact(rig, &rig->facts.freq_known, false);
        break;
    case REPORT_TRANSMITTING:
        rig->driver_says_transmitting = report->value.number;
        rig_update_transmitting(rig);
        break;
    case REPORT_TX_FAULT:
        rig_note_tx_fault(rig, report->outcome.message);
        break;
    case REPORT_DETAIL:
        if (details_set(&rig->facts.details, report->name, &report->value)) {
            rig->facts.revision++;
            note_change(rig);
        }
        break;
    case REPORT_MODE:
        set_mode(rig, report->mode, (int)report->value.number);
        break;
    case REPORT_CAPS:
        rig->facts.caps = report->caps;
        rig->facts.caps_revision++;
        note_change(rig);
        break;
    case REPORT_FINISHED:
        rig_driver_finished(rig, &report->outcome);
        break;
    }
}

const struct rig_facts *rig_facts(const struct rig *rig)
{
    return &rig->facts;
}

freq_t rig_uncorrect(struct rig *rig, freq_t freq)
{
    struct freq_range range = rig->config->caps.tunes;
    freq_t offset = correction_at(&rig->correction, freq);
    freq_t own = freq - offset;

    rig->tuned_own = offset == 0        ? own
                     : own < range.low  ? range.low
                     : own > range.high ? range.high
                                        : own;
    rig->tuned_offset = rig->tuned_own == 0 ? 0 : offset;
    return rig->tuned_own;
}

const struct correction *rig_correction(const struct rig *rig)
{
    return &rig->correction;
}

void rig_correct(struct rig *rig, const struct correction *correction)
{
    rig->correction = *correction;
    rig->tuned_offset = correction_at(correction, rig->tuned_own);
    if (!rig->facts.freq_known)
        return;
    take_own_freq(rig, rig->own_freq);
    rig->events->changed(rig->context);
}
