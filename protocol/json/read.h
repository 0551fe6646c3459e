/* cJSON, made strict: it would cut strings short, pass bad UTF-8 and keep repeated keys. */
#pragma once

#include <cJSON.h>

#include "protocol/outcome.h"
#include "protocol/text.h"

#define JSON_DEPTH_MAX 32

/* The caller deletes the result. NULL, with the cause, on failure. */
cJSON *json_parse(const char *text, size_t length, struct outcome *outcome);

/* A stored file: an object whose "format" is from 1 to `newest_format`. */
cJSON *json_parse_stored(const struct text *file, int newest_format, struct outcome *outcome);

/* `object` may be NULL or no object. The first gives NULL, the second "", for what is not there. */
const cJSON *json_member(const cJSON *object, const char *key);
const char *json_member_text(const cJSON *object, const char *key);

/* False unless `item` is a whole number from `min` to `max`. */
bool json_integer(const cJSON *item, int64_t min, int64_t max, int64_t *number);
