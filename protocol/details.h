/* A model's own state fields. */
#pragma once

#include "protocol/value.h"

#define DETAILS_MAX 16

struct detail {
    const char *name; /* a constant */
    struct value value;
};

struct details {
    size_t count;
    struct detail fields[DETAILS_MAX];
};

/* Adds, changes or (for VALUE_NONE) removes a field. True if that made a difference. */
bool details_set(struct details *details, const char *name, const struct value *value);

/* NULL if there is no such field. */
const struct value *details_get(const struct details *details, const char *name);
