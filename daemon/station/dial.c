#include "daemon/station/dial.h"

#include <stdlib.h>

struct dial dial_initial(const struct caps *caps)
{
    const struct vfo_setting start = { .freq = caps->start_freq,
                                       .mode = caps->start_mode,
                                       .passband = caps_normal_width(caps, caps->start_mode) };

    return (struct dial){ .vfos = { start, start }, .active = VFO_A, .tx_vfo = VFO_B };
}

static bool check_range(freq_t freq, const struct caps *caps, const char *name,
                        struct outcome *outcome)
{
    return (freq >= caps->tunes.low && freq <= caps->tunes.high) ||
           outcome_fail(outcome, REASON_OUT_OF_RANGE, "%s tunes %s", name,
                        freq_pretty_range(caps->tunes).text);
}

static bool prepare_freq(const struct caps *caps, const char *name, struct command *command,
                         struct outcome *outcome)
{
    if (!check_range(command->freq, caps, name, outcome))
        return false;
    command->freq = freq_round(command->freq, caps->step);
    return true;
}

static bool prepare_offset(const struct caps *caps, const char *name, struct command *command,
                           struct outcome *outcome)
{
    if (llabs(command->freq) > OFFSET_MAX)
        return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                            "%s takes offsets of up to %s; use split for more", name,
                            freq_pretty(OFFSET_MAX).text);
    command->freq = freq_round(command->freq, caps->step);
    if (!command->has_on && command->freq != 0)
        command->has_on = command->on = true;
    return true;
}

static bool prepare_mode(const struct caps *caps, const char *name, struct command *command,
                         struct outcome *outcome)
{
    if (!(caps->modes & MODE_BIT(command->mode)))
        return outcome_fail(outcome, REASON_UNSUPPORTED, "%s has no %s; its modes are %s", name,
                            mode_name(command->mode), mode_list(caps->modes).text);
    if (command->passband == PASSBAND_NORMAL)
        command->passband = caps_normal_width(caps, command->mode);
    return true;
}

static bool is_offset(enum command_kind kind)
{
    return kind == COMMAND_SET_RIT || kind == COMMAND_SET_XIT;
}

static bool check_keyed_by_us(const struct caps *caps, const char *name,
                              const struct command *command, struct outcome *outcome)
{
    bool retunes_around_ptt = command->kind == COMMAND_SET_SPLIT || is_offset(command->kind);

    if (!retunes_around_ptt || !command->on || caps->ptt != PTT_NONE)
        return true;
    return outcome_fail(outcome, REASON_UNSUPPORTED,
                        "%s has ptt = none, and split, RIT and XIT work only when shackd does the "
                        "keying; set ptt, or use the radio's own split or clarifier",
                        name);
}

bool dial_prepare(const struct dial *dial, const struct caps *caps, const char *name,
                  struct command *command, struct outcome *outcome)
{
    if (command->vfo == VFO_ACTIVE)
        command->vfo = dial->active;
    else if (command->vfo == VFO_OTHER)
        command->vfo = vfo_other(dial->active);

    if (command->has_freq &&
        !(is_offset(command->kind) ? prepare_offset : prepare_freq)(caps, name, command, outcome))
        return false;
    if (command->has_mode && !prepare_mode(caps, name, command, outcome))
        return false;
    return check_keyed_by_us(caps, name, command, outcome);
}

static void set_vfo(struct vfo_setting *vfo, const struct command *command)
{
    if (command->has_freq)
        vfo->freq = command->freq;
    if (command->has_mode)
        vfo->mode = command->mode;
    if (command->has_mode && command->passband != PASSBAND_KEEP)
        vfo->passband = command->passband;
}

static void set_offset(struct offset *offset, const struct command *command)
{
    if (command->has_freq)
        offset->size = command->freq;
    if (command->has_on)
        offset->on = command->on;
}

struct dial dial_after(const struct dial *dial, const struct command *command)
{
    struct dial after = *dial;

    switch (command->kind) {
    case COMMAND_SET_FREQ:
    case COMMAND_SET_MODE:
        set_vfo(&after.vfos[command->vfo], command);
        break;
    case COMMAND_SET_VFO:
        after.active = command->vfo;
        break;
    case COMMAND_SET_SPLIT:
        after.split = command->on;
        if (command->on)
            after.tx_vfo = command->vfo;
        set_vfo(&after.vfos[command->vfo], command);
        break;
    case COMMAND_SET_RIT:
        set_offset(&after.rit, command);
        break;
    case COMMAND_SET_XIT:
        set_offset(&after.xit, command);
        break;
    case COMMAND_LOCK_MODE:
        after.mode_locked = command->on;
        break;
    default:
        break;
    }
    return after;
}

bool dial_check_move(const struct dial *from, const struct dial *to, const struct caps *caps,
                     const char *name, struct outcome *outcome)
{
    freq_t rx = dial_rx_freq(to);
    freq_t tx = dial_tx_freq(to);

    /* A hand may have turned the dial beyond the range. Staying there is no fault. */
    return (rx == dial_rx_freq(from) || check_range(rx, caps, name, outcome)) &&
           (tx == dial_tx_freq(from) || check_range(tx, caps, name, outcome));
}
