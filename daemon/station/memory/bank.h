/* A set of memories in order of number, and the file that holds one. Banks share their memories,
 * each with its line of the file, so a copy is cheap and a save formats nothing. */
#pragma once

#include "protocol/memory/memory.h"
#include "protocol/text.h"

/* All zeroes is empty. */
struct bank {
    struct slot **slots;
    size_t count, capacity;
    size_t bytes; /* of its lines */
};

void bank_free(struct bank *bank);
/* These replace what `to` held. A move leaves `from` empty. */
void bank_copy(struct bank *to, const struct bank *from);
void bank_move(struct bank *to, struct bank *from);

const struct memory *bank_at(const struct bank *bank, size_t index);
const struct memory *bank_find(const struct bank *bank, int number);

/* The index of the first memory with this number or a higher one. */
size_t bank_position(const struct bank *bank, int number);

/* The lowest unused number that is not below `from`. */
int bank_free_number(const struct bank *bank, int from);

/* Adds or replaces. Fails, changing nothing, if the bank would pass a limit. */
bool bank_put(struct bank *bank, const struct memory *memory, struct outcome *outcome);
void bank_remove(struct bank *bank, int number);

/* Whether a memory that both banks have is the same in each. */
bool bank_agrees(const struct bank *a, const struct bank *b, int number);

/* What memory_json_members would add, only sooner. */
void bank_add_members(const struct bank *bank, size_t index, struct text *out);

void bank_write(const struct bank *bank, struct text *file);
/* Into an empty bank, which a failure leaves empty. */
bool bank_read(struct bank *bank, const struct text *file, struct outcome *outcome);
