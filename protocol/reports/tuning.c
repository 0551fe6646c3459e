#include "protocol/reports/tuning.h"

#include <string.h>

struct tuning tuning_of(const struct radio_state *state)
{
    const struct dial *dial = &state->dial;
    const struct value *offset = details_get(state->details, "tx_offset_hz");

    return (struct tuning){
        .rx = freq_round(dial_rx_freq(dial), HZ),
        .tx = freq_round(dial_tx_freq(dial) + (offset ? offset->number : 0), HZ),
        .rx_mode = dial->vfos[dial->active].mode,
        .tx_mode = dial->vfos[dial_tx_vfo(dial)].mode,
    };
}

bool state_is_transmitting(const struct radio_state *state)
{
    return state->ptt || state->tx.state == TX_TRANSMITTING || state->tx.state == TX_CHANGING_OVER;
}

bool state_is_passing_channels(const struct radio_state *state)
{
    const struct value *phase = details_get(&state->topics[TOPIC_SCAN], "state");

    return phase && strcmp(phase->text, "moving") == 0;
}

bool tuning_equal(const struct tuning *a, const struct tuning *b)
{
    return a->rx == b->rx && a->tx == b->tx && a->rx_mode == b->rx_mode && a->tx_mode == b->tx_mode;
}

const char *logged_mode_name(enum mode mode)
{
    switch (mode) {
    case MODE_CWR:
        return "CW";
    case MODE_RTTYR:
        return "RTTY";
    case MODE_AMS:
        return "AM";
    case MODE_PKTLSB:
        return "LSB";
    case MODE_PKTUSB:
        return "USB";
    case MODE_WFM:
    case MODE_PKTFM:
    case MODE_FMN:
        return "FM";
    default:
        return mode_name(mode);
    }
}
