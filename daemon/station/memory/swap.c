#include "daemon/station/memory/swap.h"

#include "daemon/station/memory/edits.h"

static void finish(struct swap *swap, const struct outcome *outcome)
{
    swap->stage = SWAP_IDLE;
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

    swap->stage = SWAP_SAVING;
    if (outcome->reason != REASON_OK)
        finish(swap, outcome);
    else if (bank_put(&swap->keeper->bank, &swap->memory, &failure))
        tickets_add(saver_changed(&swap->keeper->saver), NULL, on_stored, swap);
    else
        on_stored(swap, &failure);
}

static bool refuse(const struct swap *swap, struct outcome *outcome)
{
    return outcome_fail(outcome, REASON_BUSY, "%s is still swapping with memory %d; wait for that",
                        swap->keeper->host->config->name, swap->memory.channel.number);
}

bool swap_permits_change(const struct swap *swap, struct outcome *outcome)
{
    return swap->stage != SWAP_TUNING || refuse(swap, outcome);
}

struct tickets *swap_start(struct swap *swap, struct client *client, const struct memory *memory,
                           struct outcome *outcome)
{
    const struct feature_host *host = swap->keeper->host;
    struct command recall = { .kind = COMMAND_SET_CHANNEL, .channel = memory->channel };
    const struct dial dial = radio_outlook(host->radio);

    if (swap->stage != SWAP_IDLE) {
        refuse(swap, outcome);
        return NULL;
    }
    swap->memory = *memory;
    memory_take_dial(&swap->memory, &dial, &host->config->caps);
    if (!memory_check_storable(&swap->memory, host->config, outcome))
        return NULL;
    swap->stage = SWAP_TUNING;
    recall.channel.number = NO_CHANNEL; /* that memory is about to hold something else */
    radio_submit(host->radio, client, &recall, on_tuned, swap);
    if (swap->stage != SWAP_IDLE)
        return &swap->tickets;
    *outcome = swap->outcome;
    return NULL;
}
