#include "backends/model.h"

#include <ctype.h>

#include "backends/fe5680a/fe5680a.h"
#include "backends/fs5000/fs5000.h"
#include "backends/ft757gx/ft757gx.h"
#include "backends/ic255a/ic255a.h"
#include "backends/rigctld/rigctld.h"

const struct model *const models[] = {
    &ft757gx_model, &ic255a_model, &fe5680a_model, &fs5000_model, &rigctld_model, NULL,
};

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
