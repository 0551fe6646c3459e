/* A memory as a JSON object, the same for clients and in the stored file. */
#pragma once

#include "protocol/json/read.h"
#include "protocol/memory/memory.h"

void memory_json_members(struct text *out, const struct memory *memory);

/* False if a member is missing or wrong. */
bool memory_from_json(const cJSON *object, struct memory *memory);
