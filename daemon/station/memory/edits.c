#include "daemon/station/memory/edits.h"

#include <string.h>
#include <strings.h>

#include "protocol/dial.h"

#define GIVEN_TUNING (GIVEN_FREQ | GIVEN_MODE | GIVEN_DUPLEX | GIVEN_OFFSET)

/* Gives the first two that match, and how many of those there are. */
static size_t find_named(const struct bank *bank, const char *name,
                         int (*compare)(const char *, const char *), const struct memory *found[2])
{
    size_t count = 0;

    for (size_t i = 0; i < bank->count && count < 2 && *name; i++) {
        if (compare(bank_at(bank, i)->channel.name, name) == 0)
            found[count++] = bank_at(bank, i);
    }
    return count;
}

static const struct memory *memory_named(const struct bank *bank, const char *radio,
                                         const char *name, struct outcome *outcome)
{
    const struct memory *found[2];
    size_t count = find_named(bank, name, strcmp, found);

    if (count == 0)
        count = find_named(bank, name, strcasecmp, found);
    if (count == 1)
        return found[0];
    if (count == 0)
        outcome_set(outcome, REASON_INVALID, "%s has no memory named \"%s\"", radio, name);
    else
        outcome_set(outcome, REASON_INVALID,
                    "memories %d and %d of %s are both named \"%s\"; give the number",
                    found[0]->channel.number, found[1]->channel.number, radio, name);
    return NULL;
}

static const struct memory *memory_numbered(const struct bank *bank, const char *radio, int number,
                                            struct outcome *outcome)
{
    const struct memory *memory = bank_find(bank, number);

    if (!memory)
        outcome_set(outcome, REASON_INVALID, "memory %d of %s is empty", number, radio);
    return memory;
}

const struct memory *memory_chosen(const struct bank *bank, const struct radio_config *config,
                                   const struct memory_order *order, struct outcome *outcome)
{
    if (!order->name)
        return memory_numbered(bank, config->name, order->number, outcome);
    if (order->number == NO_CHANNEL)
        return memory_named(bank, config->name, order->name, outcome);
    outcome_set(outcome, REASON_INVALID, "give the memory's number or its name, not both");
    return NULL;
}

bool memory_check_tunable(const struct memory *memory, const struct radio_config *config,
                          struct outcome *outcome)
{
    struct channel channel = memory->channel;

    return dial_prepare_channel(&config->caps, config->name, &channel, outcome);
}

bool memory_check_storable(const struct memory *memory, const struct radio_config *config,
                           struct outcome *outcome)
{
    if (memory->channel.freq == 0)
        return outcome_fail(outcome, REASON_INVALID, "%s is off, so there is no frequency to store",
                            config->name);
    return memory_check_tunable(memory, config, outcome);
}

void memory_take_dial(struct memory *memory, const struct dial *dial, const struct caps *caps)
{
    const struct vfo_setting *vfo = &dial->vfos[dial->active];
    struct channel *channel = &memory->channel;
    bool split = dial_tx_vfo(dial) != dial->active;

    channel->freq = vfo->freq;
    if (channel->mode != vfo->mode)
        memory_set_mode(memory, vfo->mode, caps);
    channel->duplex = split ? DUPLEX_SPLIT : dial->shift;
    if (split)
        channel->offset = dial->vfos[dial->tx_vfo].freq;
    else if (dial->shift == DUPLEX_PLUS || dial->shift == DUPLEX_MINUS)
        channel->offset = dial->shift_size;
    else
        channel->offset = 0;
    /* A shift of no size is simplex, and an import would leave it out. */
    if (channel->offset == 0 && channel->duplex != DUPLEX_OFF)
        channel->duplex = DUPLEX_NONE;
    memory_set_tone(memory, dial->tone);
}

static bool set_duplex(struct channel *channel, const struct memory_order *order,
                       struct outcome *outcome)
{
    if (order->given & GIVEN_DUPLEX) {
        /* A shift and a transmit frequency cannot stand in for each other. */
        if ((order->duplex == DUPLEX_SPLIT) != (channel->duplex == DUPLEX_SPLIT))
            channel->offset = 0;
        channel->duplex = order->duplex;
    }
    if (order->given & GIVEN_OFFSET)
        channel->offset = order->offset;
    bool uses_offset = channel->duplex != DUPLEX_NONE && channel->duplex != DUPLEX_OFF;

    if (order->given & GIVEN_DUPLEX && uses_offset && channel->offset == 0)
        return outcome_fail(outcome, REASON_INVALID, "duplex \"%s\" needs \"offset_hz\"",
                            duplex_names[channel->duplex]);
    return order->given & GIVEN_DUPLEX || uses_offset || order->offset == 0 ||
           outcome_fail(outcome, REASON_INVALID, "\"offset_hz\" needs a \"duplex\": +, - or split");
}

static bool set_fields(struct memory *memory, const struct caps *caps,
                       const struct memory_order *order, struct outcome *outcome)
{
    if (order->given & GIVEN_FREQ)
        memory->channel.freq = order->freq;
    if (order->given & GIVEN_MODE)
        memory_set_mode(memory, order->mode, caps);
    if (order->given & GIVEN_TONE)
        memory_set_tone(memory, order->tone);
    if (order->given & GIVEN_SKIP)
        memory->skip = order->skip;
    return set_duplex(&memory->channel, order, outcome) &&
           (!order->name || memory_set_name(memory, order->name, outcome)) &&
           (!order->comment || memory_set_comment(memory, order->comment, outcome));
}

/* While the dial is on a memory, that one's name and comment go with it. */
static void copy_dial(struct memory *memory, const struct bank *bank, const struct dial *dial,
                      const struct caps *caps)
{
    const struct memory *recalled = bank_find(bank, dial->channel);

    if (recalled && freq_round(recalled->channel.freq, caps->step) == dial->vfos[dial->active].freq)
        *memory = *recalled;
    memory_take_dial(memory, dial, caps);
}

bool edit_store(struct bank *bank, const struct radio_config *config, const struct dial *dial,
                const struct memory_order *order, struct outcome *outcome)
{
    struct memory memory = { .channel.mode = dial->vfos[dial->active].mode };

    if (order->number < NO_CHANNEL)
        return outcome_fail(outcome, REASON_INVALID, "the numbers of memories start at 0");
    if (!(order->given & GIVEN_FREQ))
        copy_dial(&memory, bank, dial, &config->caps);
    memory.channel.number =
        order->number == NO_CHANNEL ? bank_free_number(bank, FIRST_NUMBER) : order->number;
    return set_fields(&memory, &config->caps, order, outcome) &&
           memory_check_storable(&memory, config, outcome) && bank_put(bank, &memory, outcome);
}

bool edit_change(struct bank *bank, const struct radio_config *config,
                 const struct memory_order *order, struct outcome *outcome)
{
    const struct memory *old = memory_numbered(bank, config->name, order->number, outcome);

    if (!old)
        return false;
    if (!order->given && !order->name && !order->comment)
        return outcome_fail(outcome, REASON_INVALID,
                            "say what to change in memory %d, such as its name", order->number);
    struct memory memory = *old;

    return set_fields(&memory, &config->caps, order, outcome) &&
           (!(order->given & GIVEN_TUNING) || memory_check_tunable(&memory, config, outcome)) &&
           bank_put(bank, &memory, outcome);
}

bool edit_delete(struct bank *bank, const struct radio_config *config,
                 const struct memory_order *order, struct outcome *outcome)
{
    const struct memory *memory = memory_chosen(bank, config, order, outcome);

    if (memory)
        bank_remove(bank, memory->channel.number);
    return memory != NULL;
}

static bool put_as(struct bank *bank, const struct memory *memory, int number,
                   struct outcome *outcome)
{
    struct memory moved = *memory;

    moved.channel.number = number;
    return bank_put(bank, &moved, outcome);
}

bool edit_swap(struct bank *bank, const struct radio_config *config,
               const struct memory_order *order, struct outcome *outcome)
{
    const struct memory *one = memory_numbered(bank, config->name, order->number, outcome);
    const struct memory *other = bank_find(bank, order->other);
    struct bank after = { 0 };

    if (!one)
        return false;
    bank_copy(&after, bank);
    bank_remove(&after, order->number);
    bank_remove(&after, order->other);
    bool done = put_as(&after, one, order->other, outcome) &&
                (!other || put_as(&after, other, order->number, outcome));

    if (done)
        bank_move(bank, &after);
    bank_free(&after);
    return done;
}
