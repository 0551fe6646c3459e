/* Writes JSON straight into a text. cJSON prints through doubles, and frequencies must be exact.
 * Commas are supplied. `key` is NULL inside an array and at the top. */
#pragma once

#include "protocol/text.h"
#include "protocol/value.h"

void json_open(struct text *out, const char *key, char bracket);
void json_close(struct text *out, char bracket);

/* `json` is already JSON. */
void json_raw(struct text *out, const char *key, const char *json);

void json_bool(struct text *out, const char *key, bool truth);
void json_int(struct text *out, const char *key, int64_t number);
void json_hz(struct text *out, const char *key, freq_t freq);
/* To the millisecond. NEVER is null. */
void json_seconds(struct text *out, const char *key, nanos duration);
void json_string(struct text *out, const char *key, const char *string);
/* NULL and "" are null. */
void json_string_or_null(struct text *out, const char *key, const char *string);
void json_value(struct text *out, const char *key, const struct value *value);
