/* The members of a JSON object. A missing one, or one of another type, reads as empty or zero. */
#pragma once

#include <cJSON.h>

#include "protocol/freq.h"

const cJSON *field(const cJSON *object, const char *name);
const char *field_text(const cJSON *object, const char *name);
bool field_is(const cJSON *object, const char *name, const char *text);
bool field_flag(const cJSON *object, const char *name);
double field_number(const cJSON *object, const char *name);
freq_t field_freq(const cJSON *object, const char *name);

/* NULL if `list` is empty or missing. */
const cJSON *first_item(const cJSON *list);

void field_add_freq(cJSON *object, const char *name, freq_t freq);

/* The item of `array` whose "name" this is, in any letter case. If there is none, NULL, and the
 * message says which `kind` of thing was meant, or lists them all. */
const cJSON *find_named(const cJSON *array, const char *name, const char *kind,
                        struct outcome *outcome);
