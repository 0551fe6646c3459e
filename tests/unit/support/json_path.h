/* Picks values out of JSON. Each fails the test if the value is of another kind. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

/* By a path such as "tx.state" or "memories.0.name". json_at gives NULL for what is absent. */
const cJSON *json_at(const cJSON *root, const char *path);
double json_number_at(const cJSON *root, const char *path);
bool json_bool_at(const cJSON *root, const char *path);
const char *json_text_at(const cJSON *root, const char *path);
