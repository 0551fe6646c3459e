#include "backends/model.h"

#include <ctype.h>

static bool is_spelling_of(const char *typed, const char *name)
{
    for (; *typed; typed++) {
        if (*typed != '-' && *typed != ' ' && tolower((unsigned char)*typed) != *name++)
            return false;
    }
    return *name == '\0';
}

const struct model *model_find(const char *name)
{
    for (const struct model *const *model = models; *model; model++) {
        const char *alias = (*model)->alias;

        if (is_spelling_of(name, (*model)->name) || (alias && is_spelling_of(name, alias)))
            return *model;
    }
    return NULL;
}
