#include "protocol/json/params.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/suggest.h"

struct scratch {
    struct scratch *next;
    max_align_t memory[];
};

void *param_alloc(const struct param_reading *reading, size_t size)
{
    struct scratch *block = must_alloc(sizeof *block + size);

    block->next = *reading->scratch;
    *reading->scratch = block;
    return block->memory;
}

void param_free_scratch(void *scratch)
{
    for (struct scratch *block = scratch, *next; block; block = next) {
        next = block->next;
        free(block);
    }
}

static const char *name_of(const cJSON *item)
{
    return item->string ? item->string : "each item";
}

bool param_refuse(const cJSON *item, const char *wanted, struct outcome *outcome)
{
    return outcome_fail(outcome, REASON_INVALID, "\"%s\" must be %s", name_of(item), wanted);
}

bool offer_nearest(struct outcome *outcome, const char *typed, const char *const *names,
                   size_t count)
{
    const char *nearest = suggest(typed, names, count);

    if (nearest)
        outcome_set(outcome, outcome->reason, "%s; did you mean \"%s\"?", outcome->message,
                    nearest);
    return nearest != NULL;
}

void offer_names(struct outcome *outcome, const char *typed, const char *const *names, size_t count)
{
    if (offer_nearest(outcome, typed, names, count))
        return;
    for (size_t i = 0; i < count; i++)
        outcome_set(outcome, outcome->reason, "%s%s%s", outcome->message,
                    i ? ", " : "; choose from ", names[i]);
}

bool param_take_bool(const cJSON *item, bool *truth, struct outcome *outcome)
{
    *truth = cJSON_IsTrue(item);
    return cJSON_IsBool(item) || param_refuse(item, "true or false", outcome);
}

bool param_take_int(const cJSON *item, int64_t min, int64_t max, int64_t *number,
                    struct outcome *outcome)
{
    return json_integer(item, min, max, number) ||
           outcome_fail(outcome, REASON_INVALID,
                        "\"%s\" must be a whole number from %" PRId64 " to %" PRId64, name_of(item),
                        min, max);
}

bool param_take_freq(const cJSON *item, freq_t min, freq_t max, freq_t *freq,
                     struct outcome *outcome)
{
    if (!cJSON_IsNumber(item))
        return param_refuse(item, "a number of Hz, such as 14074000", outcome);
    if (!freq_from_hz(item->valuedouble, freq))
        return outcome_fail(outcome, REASON_OUT_OF_RANGE,
                            "\"%s\" is beyond any radio; it counts in Hz", name_of(item));
    return (*freq >= min && *freq <= max) ||
           outcome_fail(outcome, REASON_OUT_OF_RANGE, "\"%s\" must be from %s to %s", name_of(item),
                        freq_pretty(min).text, freq_pretty(max).text);
}

bool param_take_seconds(const cJSON *item, nanos min, nanos max, nanos *duration,
                        struct outcome *outcome)
{
    double least = (double)min / (double)SECONDS;
    double most = (double)max / (double)SECONDS;

    if (!cJSON_IsNumber(item) || !(item->valuedouble >= least && item->valuedouble <= most))
        return outcome_fail(outcome, REASON_INVALID, "\"%s\" must be from %g to %g seconds",
                            name_of(item), least, most);
    *duration = llround(item->valuedouble * (double)SECONDS);
    return true;
}

bool param_take_choice(const cJSON *item, const char *const *choices, int *index,
                       struct outcome *outcome)
{
    const char *typed = cJSON_IsString(item) ? item->valuestring : "";
    int count = 0;

    for (; choices[count]; count++) {
        if (strcasecmp(choices[count], typed) == 0) {
            *index = count;
            return true;
        }
    }
    outcome_set(outcome, REASON_INVALID, "\"%s\" cannot be \"%.40s\"", name_of(item), typed);
    offer_names(outcome, typed, choices, (size_t)count);
    return false;
}

static void *field_of(const struct param_reading *reading)
{
    return (char *)reading->command + reading->param->offset;
}

static bool read_bool(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_bool(reading->item, field_of(reading), outcome);
}

static bool read_int(const struct param_reading *reading, struct outcome *outcome)
{
    int64_t number = 0;
    bool valid =
        param_take_int(reading->item, reading->param->min, reading->param->max, &number, outcome);

    *(int *)field_of(reading) = (int)number;
    return valid;
}

static bool read_seconds(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_seconds(reading->item, reading->param->min, reading->param->max,
                              field_of(reading), outcome);
}

static bool read_freq(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_freq(reading->item, reading->param->min, reading->param->max,
                           field_of(reading), outcome);
}

static bool read_text(const struct param_reading *reading, struct outcome *outcome)
{
    const char *text = cJSON_GetStringValue(reading->item);

    if (!text)
        return param_refuse(reading->item, "a string", outcome);
    *(const char **)field_of(reading) = text;
    return (int64_t)strlen(text) <= reading->param->max ||
           outcome_fail(outcome, REASON_LIMIT, "\"%s\" may have at most %" PRId64 " bytes",
                        reading->param->name, reading->param->max);
}

static bool read_choice(const struct param_reading *reading, struct outcome *outcome)
{
    return param_take_choice(reading->item, reading->param->choices, field_of(reading), outcome);
}

const struct param_type param_bool = { "{\"type\":\"boolean\"}", read_bool };
const struct param_type param_int = { "{\"type\":\"integer\"}", read_int };
const struct param_type param_seconds = { "{\"type\":\"number\"}", read_seconds };
const struct param_type param_freq = { "{\"type\":\"number\"}", read_freq };
const struct param_type param_text = { "{\"type\":\"string\"}", read_text };
const struct param_type param_choice = { "{\"type\":\"string\"}", read_choice };
