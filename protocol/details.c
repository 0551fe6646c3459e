#include "protocol/details.h"

#include <assert.h>
#include <string.h>

static size_t index_of(const struct details *details, const char *name)
{
    size_t at = 0;

    while (at < details->count && strcmp(details->fields[at].name, name) != 0)
        at++;
    return at;
}

bool details_set(struct details *details, const char *name, const struct value *value)
{
    size_t at = index_of(details, name);
    struct detail *field = &details->fields[at];

    if (value->kind == VALUE_NONE) {
        if (at == details->count)
            return false;
        memmove(field, field + 1, (--details->count - at) * sizeof *field);
        return true;
    }
    if (at < details->count && value_equal(&field->value, value))
        return false;
    assert(at < DETAILS_MAX);
    details->count += at == details->count;
    *field = (struct detail){ name, *value };
    return true;
}

const struct value *details_get(const struct details *details, const char *name)
{
    size_t at = index_of(details, name);

    return at < details->count ? &details->fields[at].value : NULL;
}
