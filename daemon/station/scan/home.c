#include "daemon/station/scan/home.h"

static void on_arrived(void *context, const struct outcome *outcome)
{
    struct scan_home *home = context;

    home->ticket = NULL;
    home->outcome = *outcome;
    tickets_answer(&home->waiting, outcome);
}

static void ignore_answer(void *context UNUSED, const struct outcome *outcome UNUSED)
{
}

/* A recall brings back the shift, split, tone and memory number along with the frequency. */
static struct command recall_of(const struct dial *dial)
{
    const struct vfo_setting *vfo = &dial->vfos[dial->active];
    bool split = dial->split && dial->tx_vfo != dial->active;

    return (struct command){
        .kind = COMMAND_SET_CHANNEL,
        .channel = { .number = dial->channel,
                     .freq = vfo->freq,
                     .mode = vfo->mode,
                     .duplex = split ? DUPLEX_SPLIT : dial->shift,
                     .offset = split ? dial->vfos[dial->tx_vfo].freq : dial->shift_size,
                     .tone = dial->tone },
    };
}

/* What a recall leaves out: the passband, and the other VFO, which a split memory has used. */
static void restore_vfo(struct scan_home *home, enum vfo vfo)
{
    const struct vfo_setting *wanted = &home->dial.vfos[vfo];
    struct radio_state state;

    radio_view(home->radio, home->client, &state);
    const struct vfo_setting *now = &state.dial.vfos[vfo];
    bool moved = now->freq != wanted->freq;
    const struct command command = { .kind = moved ? COMMAND_SET_FREQ : COMMAND_SET_MODE,
                                     .vfo = vfo,
                                     .has_freq = moved,
                                     .freq = wanted->freq,
                                     .has_mode = true,
                                     .mode = wanted->mode,
                                     .passband = wanted->passband };

    if (moved || now->mode != wanted->mode || now->passband != wanted->passband)
        radio_submit(home->radio, home->client, &command, ignore_answer, NULL);
}

/* A recall without a shift keeps the size of the last one. */
static void restore_shift_size(struct scan_home *home)
{
    const struct command command = { .kind = COMMAND_SET_SHIFT,
                                     .has_freq = true,
                                     .freq = home->dial.shift_size };
    struct radio_state state;

    radio_view(home->radio, home->client, &state);
    if (state.dial.shift_size != command.freq)
        radio_submit(home->radio, home->client, &command, ignore_answer, NULL);
}

bool home_return(struct scan_home *home)
{
    const struct command recall = recall_of(&home->dial);

    if (home->ticket)
        ticket_cancel(home->ticket);
    home->outcome = outcome_ok;
    home->ticket = radio_submit(home->radio, home->client, &recall, on_arrived, home);
    if (home->outcome.reason != REASON_OK)
        return false;
    restore_vfo(home, VFO_A);
    restore_vfo(home, VFO_B);
    restore_shift_size(home);
    return true;
}

void home_show_to(struct scan_home *home, const struct client *client)
{
    if (home->ticket)
        home->ticket->client = client;
}

void home_forget_client(struct scan_home *home, const struct client *client)
{
    if (home->ticket && home->ticket->client == client)
        home->ticket->client = home->client;
}
