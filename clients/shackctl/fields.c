#include "clients/shackctl/fields.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/suggest.h"
#include "protocol/text.h"

const cJSON *field(const cJSON *object, const char *name)
{
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

const char *field_text(const cJSON *object, const char *name)
{
    const char *text = cJSON_GetStringValue(field(object, name));

    return text ? text : "";
}

bool field_is(const cJSON *object, const char *name, const char *text)
{
    return strcmp(field_text(object, name), text) == 0;
}

bool field_flag(const cJSON *object, const char *name)
{
    return cJSON_IsTrue(field(object, name));
}

double field_number(const cJSON *object, const char *name)
{
    const cJSON *item = field(object, name);

    return cJSON_IsNumber(item) ? item->valuedouble : 0;
}

freq_t field_freq(const cJSON *object, const char *name)
{
    freq_t freq;

    return freq_from_hz(field_number(object, name), &freq) ? freq : 0;
}

const cJSON *first_item(const cJSON *list)
{
    return list ? list->child : NULL;
}

void field_add_freq(cJSON *object, const char *name, freq_t freq)
{
    cJSON_AddRawToObject(object, name, freq_in_hz(freq).text);
}

static void explain_absence(const cJSON *array, const char *name, const char *kind,
                            struct outcome *outcome)
{
    const char **names = must_alloc(((size_t)cJSON_GetArraySize(array) + 1) * sizeof *names);
    struct text all = { 0 };
    size_t count = 0;

    for (const cJSON *item = first_item(array); item; item = item->next) {
        names[count] = field_text(item, "name");
        text_printf(&all, "%s%s", count > 0 ? ", " : "", names[count]);
        count++;
    }
    const char *meant = suggest(name, names, count);

    if (meant)
        outcome_set(outcome, REASON_INVALID, "there is no %s \"%.40s\"; did you mean %s?", kind,
                    name, meant);
    else
        outcome_set(outcome, REASON_INVALID, "there is no %s \"%.40s\"%s%s", kind, name,
                    count > 0 ? "; choose from " : "", text_string(&all));
    text_free(&all);
    free(names);
}

const cJSON *find_named(const cJSON *array, const char *name, const char *kind,
                        struct outcome *outcome)
{
    for (const cJSON *item = first_item(array); item; item = item->next) {
        if (strcasecmp(field_text(item, "name"), name) == 0)
            return item;
    }
    explain_absence(array, name, kind, outcome);
    return NULL;
}
