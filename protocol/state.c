#include "protocol/state.h"

#include <string.h>
#include <strings.h>

const char *vfo_name(enum vfo vfo)
{
    return vfo == VFO_A ? "A" : "B";
}

bool vfo_parse(const char *name, enum vfo *vfo)
{
    if (strncasecmp(name, "VFO", 3) == 0)
        name += 3;
    for (enum vfo each = VFO_A; each < VFO_COUNT; each++) {
        if (strcasecmp(name, vfo_name(each)) == 0) {
            *vfo = each;
            return true;
        }
    }
    return false;
}

enum vfo vfo_other(enum vfo vfo)
{
    return vfo == VFO_A ? VFO_B : VFO_A;
}

const char *topic_name(enum topic topic)
{
    static const char *const names[TOPIC_COUNT] = {
        [TOPIC_KEYER] = "morse",
        [TOPIC_PATTERN] = "pattern",
        [TOPIC_SCAN] = "scan",
    };

    return names[topic];
}

const char *tx_state_name(enum tx_state state)
{
    static const char *const names[] = {
        [TX_READY] = "ready",
        [TX_CHANGING_OVER] = "changing_over",
        [TX_TRANSMITTING] = "transmitting",
        [TX_TIMED_OUT] = "timed_out",
        [TX_BLOCKED] = "blocked",
    };

    return names[state];
}

enum vfo dial_tx_vfo(const struct dial *dial)
{
    return dial->split ? dial->tx_vfo : dial->active;
}

freq_t dial_rx_freq(const struct dial *dial)
{
    return dial->vfos[dial->active].freq + (dial->rit.on ? dial->rit.size : 0);
}

freq_t dial_tx_freq(const struct dial *dial)
{
    int direction = dial->split ? 0 : (dial->shift == DUPLEX_PLUS) - (dial->shift == DUPLEX_MINUS);

    return dial->vfos[dial_tx_vfo(dial)].freq + direction * dial->shift_size +
           (dial->xit.on ? dial->xit.size : 0);
}

static bool vfo_equal(const struct vfo_setting *a, const struct vfo_setting *b)
{
    return a->freq == b->freq && a->mode == b->mode && a->passband == b->passband;
}

static bool offset_equal(struct offset a, struct offset b)
{
    return a.on == b.on && a.size == b.size;
}

bool dial_equal(const struct dial *a, const struct dial *b)
{
    return vfo_equal(&a->vfos[VFO_A], &b->vfos[VFO_A]) &&
           vfo_equal(&a->vfos[VFO_B], &b->vfos[VFO_B]) && a->active == b->active &&
           a->split == b->split && a->tx_vfo == b->tx_vfo && offset_equal(a->rit, b->rit) &&
           offset_equal(a->xit, b->xit) && a->shift == b->shift && a->shift_size == b->shift_size &&
           a->tone == b->tone && a->channel == b->channel && a->step == b->step &&
           a->locked == b->locked && a->mode_locked == b->mode_locked;
}

static bool tx_equal(const struct tx_status *a, const struct tx_status *b)
{
    return a->state == b->state && a->alarm == b->alarm && strcmp(a->owner, b->owner) == 0 &&
           outcome_equal(&a->reason, &b->reason);
}

bool radio_state_is_stale(const struct radio_state *state)
{
    return state->silent_for >= 5 * SECONDS;
}

bool radio_state_equal(const struct radio_state *a, const struct radio_state *b)
{
    return a->online == b->online && a->assumed == b->assumed && a->ptt == b->ptt &&
           a->dcd == b->dcd && dial_equal(&a->dial, &b->dial) &&
           outcome_equal(&a->absence, &b->absence) && tx_equal(&a->tx, &b->tx) &&
           a->locked == b->locked && a->revision == b->revision;
}
