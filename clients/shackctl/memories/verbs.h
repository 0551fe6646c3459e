/* What `shackctl memories` can do. The verb and the radio have been taken from the order. */
#pragma once

#include "clients/shackctl/order.h"

typedef bool memories_verb(struct session *session, struct order *order);

memories_verb memories_list, memories_show, memories_recall, memories_store, memories_edit,
    memories_delete, memories_swap, memories_import, memories_export;

/* Reads the memory that the remaining words number or name. NULL after a failure. */
const cJSON *take_memory(struct session *session, struct order *order);

/* One line, after `prefix`; or the object, for --json. False for NULL. */
bool say_memory(struct session *session, const char *prefix, const cJSON *memory);

/* Passes on a result's `warning`, to standard error. */
void say_warning(const cJSON *result);

/* False unless the word is all digits. */
bool number_parse(const char *word, int *number);
