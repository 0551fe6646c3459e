/* The memories of one radio. */
#include "daemon/station/feature.h"

#include <stdlib.h>

#include "daemon/station/memory/import.h"
#include "daemon/station/memory/memories.h"
#include "daemon/station/memory/queries.h"
#include "daemon/station/memory/swap.h"

struct memories {
    const struct feature_host *host;
    struct keeper keeper;
    struct swap swap;
};

size_t memories_count(const struct memories *memories)
{
    return memories->keeper.bank.count;
}

const struct memory *memories_at(const struct memories *memories, size_t index)
{
    return bank_at(&memories->keeper.bank, index);
}

const struct memory *memories_find(const struct memories *memories, int number)
{
    return bank_find(&memories->keeper.bank, number);
}

static void *create(const struct feature_host *host)
{
    struct memories *memories = must_alloc(sizeof *memories);

    memories->host = host;
    memories->swap.keeper = &memories->keeper;
    keeper_init(&memories->keeper, host);
    return memories;
}

static void destroy(void *self)
{
    keeper_release(&((struct memories *)self)->keeper);
    free(self);
}

static const struct memory *choose(const struct memories *memories,
                                   const struct memory_order *order, struct outcome *outcome)
{
    const struct keeper *keeper = &memories->keeper;
    const struct memory *memory =
        memory_chosen(&keeper->bank, memories->host->config, order, outcome);

    if (!memory && keeper->saver.file.damage.reason != REASON_OK)
        outcome_set(outcome, outcome->reason, "%s; %s", outcome->message,
                    keeper->saver.file.damage.message);
    return memory;
}

static bool store(struct memories *memories, const struct client *client,
                  const struct memory_order *order, struct outcome *outcome)
{
    const struct feature_host *host = memories->host;
    struct radio_state state;

    /* What is remembered of an absent radio's dial may be out of date. */
    if (!(order->given & GIVEN_FREQ) && !radio_check_available(host->radio, outcome))
        return false;
    radio_view(host->radio, client, &state);
    return edit_store(&memories->keeper.bank, host->config, &state.dial, order, outcome);
}

static bool change(struct memories *memories, const struct client *client,
                   const struct memory_order *order, struct outcome *outcome)
{
    const struct radio_config *config = memories->host->config;
    struct bank *bank = &memories->keeper.bank;

    if (!swap_permits_change(&memories->swap, outcome))
        return false;
    switch (order->verb) {
    case MEMORY_STORE:
        return store(memories, client, order, outcome);
    case MEMORY_EDIT:
        return edit_change(bank, config, order, outcome);
    case MEMORY_DELETE:
        return edit_delete(bank, config, order, outcome);
    case MEMORY_SWAP:
        return edit_swap(bank, config, order, outcome);
    case MEMORY_IMPORT:
        return import_apply(bank, config, order, outcome);
    default:
        return outcome_fail(outcome, REASON_INVALID, "that is a query, and no command");
    }
}

static struct tickets *admit(void *self, struct client *client, struct command *command,
                             struct outcome *outcome)
{
    struct memories *memories = self;
    const struct memory_order *order = &command->memory;

    if (order->verb != MEMORY_RECALL &&
        !kept_file_check_writable(&memories->keeper.saver.file, outcome))
        return NULL;
    if (order->verb != MEMORY_RECALL && order->verb != MEMORY_SWAP_DIAL)
        return change(memories, client, order, outcome) ? saver_changed(&memories->keeper.saver)
                                                        : NULL;
    const struct memory *memory = choose(memories, order, outcome);

    if (memory && order->verb == MEMORY_SWAP_DIAL)
        return swap_start(&memories->swap, client, memory, outcome);
    if (memory)
        *command = (struct command){ .kind = COMMAND_SET_CHANNEL, .channel = memory->channel };
    return NULL;
}

static bool query(void *self, const struct command *command, struct text *out,
                  struct outcome *outcome)
{
    return memories_query(&((struct memories *)self)->keeper, &command->memory, out, outcome);
}

static bool is_busy(const void *self)
{
    return saver_is_busy(&((const struct memories *)self)->keeper.saver);
}

const struct feature memory_feature = { .kind = COMMAND_MEMORY,
                                        .create = create,
                                        .destroy = destroy,
                                        .admit = admit,
                                        .query = query,
                                        .is_busy = is_busy };
