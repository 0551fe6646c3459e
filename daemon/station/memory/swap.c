#include "daemon/station/memory/swap.h"

#include "daemon/station/memory/edits.h"

static void finish(struct swap *swap, const struct outcome *outcome)
{
    swap->under_way = false;
    swap->outcome = *outcome;
    tickets_answer(&swap->tickets, outcome);
}

static void on_stored(void *context, const struct outcome *outcome)
{
    struct swap *swap = context;
    struct outcome result = *outcome;

    if (outcome->reason != REASON_OK)
        outcome_set(&result, outcome->reason, "the dial has left %s, but %s",
                    freq_pretty(swap->memory.channel.freq).text, outcome->message);
    finish(swap, &result);
}

static void on_tuned(void *context, const struct outcome *outcome)
{
    struct swap *swap = context;
    struct outcome failure;

    if (outcome->reason != REASON_OK)
        finish(swap, outcome);
    else if (bank_put(&swap->keeper->bank, &swap->memory, &failure))
        tickets_add(keeper_changed(swap->keeper), NULL, on_stored, swap);
    else
        on_stored(swap, &failure);
}

struct tickets *swap_start(struct swap *swap, struct client *client, const struct memory *memory,
                           struct outcome *outcome)
{
    const struct feature_host *host = swap->keeper->host;
    struct command recall = { .kind = COMMAND_SET_CHANNEL, .channel = memory->channel };
    struct radio_state state;

    if (swap->under_way) {
        outcome_set(outcome, REASON_BUSY, "%s is still swapping with memory %d; wait for that",
                    host->config->name, swap->memory.channel.number);
        return NULL;
    }
    radio_view(host->radio, client, &state);
    swap->memory = *memory;
    memory_take_dial(&swap->memory, &state.dial, &host->config->caps);
    swap->under_way = true;
    recall.channel.number = NO_CHANNEL; /* that memory is about to hold something else */
    radio_submit(host->radio, client, &recall, on_tuned, swap);
    if (swap->under_way)
        return &swap->tickets;
    *outcome = swap->outcome;
    return NULL;
}
