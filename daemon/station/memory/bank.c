#include "daemon/station/memory/bank.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/memory/memory_json.h"

#define FORMAT 1
#define BYTES_MAX ((size_t)3 * 1024 * 1024) /* so that an export fits in a line of JSON */

/* Never changed once it is made. */
struct slot {
    unsigned banks; /* that hold it */
    struct memory memory;
    size_t length;
    char line[];
};

static struct slot *slot_create(const struct memory *memory)
{
    struct text line = { 0 };

    text_add_char(&line, '{');
    memory_json_members(&line, memory);
    text_add_char(&line, '}');
    struct slot *slot = must_alloc(sizeof *slot + line.length);

    *slot = (struct slot){ .banks = 1, .memory = *memory, .length = line.length };
    memcpy(slot->line, line.data, line.length);
    text_free(&line);
    return slot;
}

static void slot_release(struct slot *slot)
{
    if (--slot->banks == 0)
        free(slot);
}

static void reserve(struct bank *bank, size_t count)
{
    if (count <= bank->capacity)
        return;
    bank->capacity = 2 * count;
    bank->slots = must_realloc(bank->slots, bank->capacity * sizeof(struct slot *));
}

void bank_free(struct bank *bank)
{
    for (size_t i = 0; i < bank->count; i++)
        slot_release(bank->slots[i]);
    free(bank->slots);
    *bank = (struct bank){ 0 };
}

void bank_copy(struct bank *to, const struct bank *from)
{
    bank_free(to);
    reserve(to, from->count);
    for (size_t i = 0; i < from->count; i++) {
        to->slots[i] = from->slots[i];
        to->slots[i]->banks++;
    }
    to->count = from->count;
    to->bytes = from->bytes;
}

void bank_move(struct bank *to, struct bank *from)
{
    bank_free(to);
    *to = *from;
    *from = (struct bank){ 0 };
}

const struct memory *bank_at(const struct bank *bank, size_t index)
{
    return &bank->slots[index]->memory;
}

static int number_at(const struct bank *bank, size_t index)
{
    return bank_at(bank, index)->channel.number;
}

size_t bank_position(const struct bank *bank, int number)
{
    size_t low = 0;

    for (size_t high = bank->count; low < high;) {
        size_t middle = (low + high) / 2;

        if (number_at(bank, middle) < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct memory *bank_find(const struct bank *bank, int number)
{
    size_t at = bank_position(bank, number);

    return at < bank->count && number_at(bank, at) == number ? bank_at(bank, at) : NULL;
}

int bank_free_number(const struct bank *bank, int from)
{
    size_t first = bank_position(bank, from);
    size_t low = first;

    /* Up to the first gap, numbers keep step with their places. */
    for (size_t high = bank->count; low < high;) {
        size_t middle = (low + high) / 2;

        if (number_at(bank, middle) == from + (int)(middle - first))
            low = middle + 1;
        else
            high = middle;
    }
    return from + (int)(low - first);
}

static bool check_room(const struct bank *bank, const struct slot *slot, const struct slot *old,
                       struct outcome *outcome)
{
    if (slot->memory.channel.number > MEMORY_NUMBER_MAX)
        return outcome_fail(outcome, REASON_LIMIT, "the numbers of memories end at %d",
                            MEMORY_NUMBER_MAX);
    if (!old && bank->count == MEMORIES_MAX)
        return outcome_fail(outcome, REASON_LIMIT,
                            "a radio may have at most %d memories; delete some", MEMORIES_MAX);
    return bank->bytes + slot->length - (old ? old->length : 0) <= BYTES_MAX ||
           outcome_fail(outcome, REASON_LIMIT,
                        "a radio's memories may take at most %zu MiB; shorten their comments",
                        BYTES_MAX / 1024 / 1024);
}

bool bank_put(struct bank *bank, const struct memory *memory, struct outcome *outcome)
{
    size_t at = bank_position(bank, memory->channel.number);
    struct slot *old = bank_find(bank, memory->channel.number) ? bank->slots[at] : NULL;
    struct slot *slot = slot_create(memory);

    if (!check_room(bank, slot, old, outcome)) {
        free(slot);
        return false;
    }
    if (old) {
        bank->bytes -= old->length;
        slot_release(old);
    } else {
        reserve(bank, bank->count + 1);
        memmove(bank->slots + at + 1, bank->slots + at, (bank->count - at) * sizeof(struct slot *));
        bank->count++;
    }
    bank->slots[at] = slot;
    bank->bytes += slot->length;
    return true;
}

void bank_remove(struct bank *bank, int number)
{
    size_t at = bank_position(bank, number);

    if (!bank_find(bank, number))
        return;
    bank->bytes -= bank->slots[at]->length;
    slot_release(bank->slots[at]);
    bank->count--;
    memmove(bank->slots + at, bank->slots + at + 1, (bank->count - at) * sizeof(struct slot *));
}

bool bank_agrees(const struct bank *a, const struct bank *b, int number)
{
    const struct slot *one = a->slots[bank_position(a, number)];
    const struct slot *other = b->slots[bank_position(b, number)];

    return one->length == other->length && memcmp(one->line, other->line, one->length) == 0;
}

void bank_add_members(const struct bank *bank, size_t index, struct text *out)
{
    text_add_bytes(out, bank->slots[index]->line + 1, bank->slots[index]->length - 2);
}

void bank_write(const struct bank *bank, struct text *file)
{
    text_printf(file, "{\"format\":%d,\"memories\":[", FORMAT);
    for (size_t i = 0; i < bank->count; i++) {
        text_add(file, i > 0 ? ",\n" : "\n");
        text_add_bytes(file, bank->slots[i]->line, bank->slots[i]->length);
    }
    text_add(file, "\n]}\n");
}

static bool read_list(struct bank *bank, const cJSON *list, struct outcome *outcome)
{
    if (!list || !cJSON_IsArray(list))
        return outcome_fail(outcome, REASON_STORAGE, "it has no list of memories");
    for (const cJSON *item = list->child; item; item = item->next) {
        struct memory memory;

        if (!memory_from_json(item, &memory))
            return outcome_fail(outcome, REASON_STORAGE, "a field of entry %zu is missing or wrong",
                                bank->count + 1);
        if (bank_find(bank, memory.channel.number))
            return outcome_fail(outcome, REASON_STORAGE, "it has memory %d twice",
                                memory.channel.number);
        if (!bank_put(bank, &memory, outcome))
            return false;
    }
    return true;
}

bool bank_read(struct bank *bank, const struct text *file, struct outcome *outcome)
{
    cJSON *root = json_parse_stored(file, FORMAT, outcome);
    bool whole = root && read_list(bank, json_member(root, "memories"), outcome);

    cJSON_Delete(root);
    if (!whole)
        bank_free(bank);
    return whole;
}
