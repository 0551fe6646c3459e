#include "protocol/dial.h"

#include <stdlib.h>

#define STEP_MAX (10 * MHZ)

struct dial dial_initial(const struct caps *caps)
{
    const struct vfo_setting start = { .freq = caps->start_freq,
                                       .mode = caps->start_mode,
                                       .passband = caps_normal_width(caps, caps->start_mode) };

    return (struct dial){ .vfos = { start, start },
                          .active = VFO_A,
                          .tx_vfo = VFO_B,
                          .shift_size = caps->tunes.low > 100 * MHZ ? 600 * KHZ : 100 * KHZ,
                          .channel = NO_CHANNEL,
                          .step = caps->step < HZ ? HZ : caps->step };
}

static bool is_same_setting(const struct vfo_setting *a, const struct vfo_setting *b)
{
    return a->freq == b->freq && a->mode == b->mode && a->passband == b->passband;
}

void dial_fit(struct dial *dial, const struct caps *guessed, const struct caps *caps)
{
    const struct dial untouched = dial_initial(guessed);
    const struct dial fresh = dial_initial(caps);
    /* The VFO in use follows the radio, wherever that is. */
    struct vfo_setting *spare = &dial->vfos[vfo_other(dial->active)];

    if (spare->freq < caps->tunes.low || spare->freq > caps->tunes.high ||
        !(caps->modes & MODE_BIT(spare->mode)) ||
        (guessed->provisional && is_same_setting(spare, &untouched.vfos[VFO_B]))) {
        *spare = fresh.vfos[VFO_B];
        dial->split = false;
        if (dial->shift == DUPLEX_NONE && dial->shift_size == untouched.shift_size)
            dial->shift_size = fresh.shift_size;
    }
    if (dial->step % caps->step != 0)
        dial->step = fresh.step;
    dial->shift_size = freq_round(dial->shift_size, caps->step);
    dial->rit.size = freq_round(dial->rit.size, caps->step);
    dial->xit.size = freq_round(dial->xit.size, caps->step);
}

bool dial_check_range(freq_t freq, const struct caps *caps, const char *name,
                      struct outcome *outcome)
{
    return (freq >= caps->tunes.low && freq <= caps->tunes.high) ||
           outcome_fail(outcome, REASON_OUT_OF_RANGE, "%s tunes %s", name,
                        freq_pretty_range(caps->tunes).text);
}

static bool prepare_freq(const struct caps *caps, const char *name, struct command *command,
                         struct outcome *outcome)
{
    if (!dial_check_range(command->freq, caps, name, outcome))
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

static int nearest_filter(const struct caps *caps, int width)
{
    int nearest = caps->filters[0].width_hz;

    for (const struct filter *filter = caps->filters; filter->modes; filter++) {
        if (abs(filter->width_hz - width) < abs(nearest - width))
            nearest = filter->width_hz;
    }
    return nearest;
}

static bool prepare_mode(const struct caps *caps, const char *name, struct command *command,
                         struct outcome *outcome)
{
    if (!(caps->modes & MODE_BIT(command->mode)))
        return outcome_fail(outcome, REASON_UNSUPPORTED, "%s has no %s; its modes are %s", name,
                            mode_name(command->mode), mode_list(caps->modes).text);
    if (command->passband == PASSBAND_NORMAL)
        command->passband = caps_normal_width(caps, command->mode);
    else if (caps->sets_filter && command->passband != PASSBAND_KEEP)
        command->passband = nearest_filter(caps, command->passband);
    return true;
}

static bool is_offset(enum command_kind kind)
{
    return kind == COMMAND_SET_RIT || kind == COMMAND_SET_XIT;
}

static bool check_keyed_by_us(const struct caps *caps, const char *name, struct outcome *outcome)
{
    return caps->ptt != PTT_NONE ||
           outcome_fail(
               outcome, REASON_UNSUPPORTED,
               "%s has ptt = none, and split, shifts and offsets work only when shackd does the "
               "keying; set ptt, or use the radio's own split or clarifier",
               name);
}

bool dial_prepare_channel(const struct caps *caps, const char *name, struct channel *channel,
                          struct outcome *outcome)
{
    struct command command = { .freq = channel->freq, .mode = channel->mode };
    struct dial dial = { .vfos[VFO_A].freq = channel->freq,
                         .shift = channel->duplex,
                         .shift_size = channel->offset };
    freq_t tx = channel->duplex == DUPLEX_SPLIT ? channel->offset : dial_tx_freq(&dial);

    if (!prepare_freq(caps, name, &command, outcome) ||
        !prepare_mode(caps, name, &command, outcome))
        return false;
    if (!dial_check_range(tx, caps, name, outcome))
        return outcome_fail(outcome, outcome->reason, "it transmits on %s, and %s",
                            freq_pretty(tx).text, outcome->message);
    channel->freq = command.freq;
    channel->offset = freq_round(channel->offset, caps->step);
    return true;
}

static bool prepare_recall(const struct caps *caps, const char *name, struct command *command,
                           struct outcome *outcome)
{
    struct channel *channel = &command->channel;

    if (!dial_prepare_channel(caps, name, channel, outcome))
        return false;
    /* Where shackd does not key the radio, its own switches make the shift. */
    if (caps->ptt == PTT_NONE && channel->duplex != DUPLEX_OFF)
        channel->duplex = DUPLEX_NONE;
    command->has_freq = command->has_mode = true;
    command->freq = channel->freq;
    command->mode = channel->mode;
    command->passband = caps_normal_width(caps, channel->mode);
    return true;
}

static bool prepare_size(const struct caps *caps, const char *name, const struct command *command,
                         struct outcome *outcome)
{
    bool is_step = command->kind == COMMAND_SET_STEP;

    return (command->freq >= is_step && command->freq <= STEP_MAX &&
            command->freq % caps->step == 0) ||
           outcome_fail(outcome, REASON_OUT_OF_RANGE,
                        "a %s of %s is a multiple of %s, up to %s, and has no sign",
                        is_step ? "step" : "shift", name, freq_pretty(caps->step).text,
                        freq_pretty(STEP_MAX).text);
}

static bool prepare_shift(const struct caps *caps, const char *name, const struct command *command,
                          struct outcome *outcome)
{
    return (!command->has_freq || prepare_size(caps, name, command, outcome)) &&
           (!command->has_on || command->shift == DUPLEX_NONE ||
            check_keyed_by_us(caps, name, outcome));
}

bool dial_prepare(const struct dial *dial, const struct caps *caps, const char *name,
                  struct command *command, struct outcome *outcome)
{
    if (command->vfo == VFO_ACTIVE || command->kind == COMMAND_SET_CHANNEL)
        command->vfo = dial->active;
    else if (command->vfo == VFO_OTHER)
        command->vfo = vfo_other(dial->active);

    if (command->kind == COMMAND_SET_CHANNEL)
        return prepare_recall(caps, name, command, outcome);
    if (command->kind == COMMAND_SET_SHIFT)
        return prepare_shift(caps, name, command, outcome);
    if (command->kind == COMMAND_SET_STEP)
        return prepare_size(caps, name, command, outcome);
    if (command->has_freq &&
        !(is_offset(command->kind) ? prepare_offset : prepare_freq)(caps, name, command, outcome))
        return false;
    if (command->has_mode && !prepare_mode(caps, name, command, outcome))
        return false;

    bool retunes_around_ptt = command->kind == COMMAND_SET_SPLIT || is_offset(command->kind);
    return !retunes_around_ptt || !command->on || check_keyed_by_us(caps, name, outcome);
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

static void recall(struct dial *dial, const struct command *command)
{
    const struct channel *channel = &command->channel;

    set_vfo(&dial->vfos[command->vfo], command);
    dial->split = channel->duplex == DUPLEX_SPLIT;
    dial->shift = dial->split ? DUPLEX_NONE : channel->duplex;
    if (dial->split) {
        dial->tx_vfo = vfo_other(command->vfo);
        dial->vfos[dial->tx_vfo] = dial->vfos[command->vfo];
        dial->vfos[dial->tx_vfo].freq = channel->offset;
    } else if (dial->shift == DUPLEX_PLUS || dial->shift == DUPLEX_MINUS) {
        dial->shift_size = channel->offset;
    }
    dial->tone = channel->tone;
    dial->channel = channel->number;
}

void dial_leave_channel(struct dial *dial)
{
    dial->channel = NO_CHANNEL;
    dial->tone = 0;
    if (dial->shift == DUPLEX_OFF)
        dial->shift = DUPLEX_NONE;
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
    case COMMAND_SET_CHANNEL:
        recall(&after, command);
        return after;
    case COMMAND_SET_SHIFT:
        after.shift = command->has_on ? command->shift : dial->shift;
        after.shift_size = command->has_freq ? command->freq : dial->shift_size;
        break;
    case COMMAND_SET_STEP:
        after.step = command->freq;
        break;
    case COMMAND_SWAP_VFOS:
        after.vfos[VFO_A] = dial->vfos[VFO_B];
        after.vfos[VFO_B] = dial->vfos[VFO_A];
        break;
    case COMMAND_LOCK_DIAL:
        after.locked = command->on;
        break;
    case COMMAND_LOCK_MODE:
        after.mode_locked = command->on;
        break;
    default:
        break;
    }
    if (after.vfos[after.active].freq != dial->vfos[dial->active].freq)
        dial_leave_channel(&after);
    return after;
}

bool dial_check_move(const struct dial *from, const struct dial *to, const struct caps *caps,
                     const char *name, struct outcome *outcome)
{
    freq_t rx = dial_rx_freq(to);
    freq_t tx = dial_tx_freq(to);

    if (from->locked && (rx != dial_rx_freq(from) || tx != dial_tx_freq(from)))
        return outcome_fail(outcome, REASON_LOCKED, "the dial of %s is locked; unlock it first",
                            name);
    /* A hand may have turned the dial beyond the range. Staying there is no fault. */
    return (rx == dial_rx_freq(from) || dial_check_range(rx, caps, name, outcome)) &&
           (tx == dial_tx_freq(from) || dial_check_range(tx, caps, name, outcome));
}
