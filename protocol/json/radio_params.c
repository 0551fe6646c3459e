/* The kinds of parameter that are about a radio: frequency, mode, VFO, and a model's functions. */
#include <string.h>

#include "protocol/json/params.h"

static bool read_hz(const struct param_reading *reading, struct outcome *outcome)
{
    reading->command->has_freq = true;
    return param_take_freq(reading->item, -FREQ_MAX, FREQ_MAX, &reading->command->freq, outcome);
}

static bool read_mode(const struct param_reading *reading, struct outcome *outcome)
{
    const cJSON *item = reading->item;
    struct command *command = reading->command;

    command->has_mode = cJSON_IsString(item) && mode_parse(item->valuestring, &command->mode);
    return command->has_mode || outcome_fail(outcome, REASON_INVALID, "\"%s\" must be one of %s",
                                             item->string, mode_list(reading->caps->modes).text);
}

static bool read_passband(const struct param_reading *reading, struct outcome *outcome)
{
    int64_t width = 0;
    bool valid = param_take_int(reading->item, PASSBAND_KEEP, PASSBAND_MAX, &width, outcome);

    reading->command->passband = (int)width;
    return valid;
}

static bool read_vfo(const struct param_reading *reading, struct outcome *outcome)
{
    const cJSON *item = reading->item;

    return (cJSON_IsString(item) && vfo_parse(item->valuestring, &reading->command->vfo)) ||
           param_refuse(item, "\"A\" or \"B\"", outcome);
}

static bool read_on(const struct param_reading *reading, struct outcome *outcome)
{
    reading->command->has_on = true;
    return param_take_bool(reading->item, &reading->command->on, outcome);
}

bool param_take_band(const struct param_reading *reading, freq_t *edge, struct outcome *outcome)
{
    struct bands bands = caps_amateur_bands(reading->caps);
    const char *names[BANDS_MAX + 1] = { 0 };
    int index = 0;

    for (size_t i = 0; i < bands.count; i++)
        names[i] = band_name_at(bands.ranges[i].low);
    if (param_take_choice(reading->item, names, &index, outcome)) {
        *edge = bands.ranges[index].low;
        return true;
    }
    /* 2m is no slip for 20m, so the nearest name is not offered. */
    outcome_set(outcome, REASON_INVALID, "this %s has no such band; it has%s", reading->caps->title,
                bands.count ? "" : " none");
    for (size_t i = 0; i < bands.count; i++)
        outcome_set(outcome, REASON_INVALID, "%s %s", outcome->message, names[i]);
    return false;
}

static bool read_function(const struct param_reading *reading, struct outcome *outcome)
{
    const struct caps *caps = reading->caps;
    const char *name = cJSON_GetStringValue(reading->item);
    const char *names[64];
    size_t count = 0;

    if (!name)
        return param_refuse(reading->item, "the name of a function, as list_radios gives it",
                            outcome);
    reading->command->function = caps_find_function(caps, name);
    if (reading->command->function)
        return true;
    for (; count < caps->function_count && count < COUNT_OF(names); count++)
        names[count] = caps->functions[count].name;
    outcome_set(outcome, REASON_UNSUPPORTED, "this %s, as configured, has no function \"%.40s\"",
                caps->title, name);
    offer_names(outcome, name, names, count);
    return false;
}

static bool take_arg(const cJSON *item, size_t at, struct command *command, struct outcome *outcome)
{
    const struct function_arg *arg = &command->function->args[at];
    struct value *value = &command->args[at];

    value->kind = arg->kind;
    switch (arg->kind) {
    case VALUE_BOOL:
        value->number = cJSON_IsTrue(item);
        return cJSON_IsBool(item) || param_refuse(item, "true or false", outcome);
    case VALUE_INT:
        return param_take_int(item, arg->min, arg->max, &value->number, outcome);
    case VALUE_FREQ:
        return param_take_freq(item, arg->min, arg->max, &value->number, outcome);
    case VALUE_SECONDS:
        return param_take_seconds(item, arg->min, arg->max, &value->number, outcome);
    case VALUE_FILE:
        command->file = cJSON_GetStringValue(item);
        return command->file || param_refuse(item, "the text of a file", outcome);
    default:
        if (!cJSON_IsString(item) || strlen(item->valuestring) >= sizeof value->text)
            return param_refuse(item, "a short string", outcome);
        *value = value_text(item->valuestring);
        return true;
    }
}

/* Arguments that are left out are found by the station. */
static bool read_function_args(const struct param_reading *reading, struct outcome *outcome)
{
    const struct function *function = reading->command->function;

    if (!cJSON_IsObject(reading->item))
        return param_refuse(reading->item, "an object", outcome);
    for (const cJSON *item = reading->item->child; item; item = item->next) {
        size_t at = 0;

        while (at < FUNCTION_ARGS_MAX && function->args[at].name &&
               strcmp(function->args[at].name, item->string) != 0)
            at++;
        if (at == FUNCTION_ARGS_MAX || !function->args[at].name)
            return outcome_fail(outcome, REASON_INVALID, "%s takes no argument \"%.40s\"",
                                function->name, item->string);
        if (!take_arg(item, at, reading->command, outcome))
            return false;
    }
    return true;
}

const struct param_type param_radio = { "{\"type\":\"string\"}", NULL };
const struct param_type param_hz = { "{\"type\":\"number\"}", read_hz };
const struct param_type param_mode = { "{\"type\":\"string\"}", read_mode };
const struct param_type param_passband = { "{\"type\":\"integer\",\"minimum\":-1}", read_passband };
const struct param_type param_vfo = { "{\"type\":\"string\",\"enum\":[\"A\",\"B\"]}", read_vfo };
const struct param_type param_on = { "{\"type\":\"boolean\"}", read_on };
const struct param_type param_function = { "{\"type\":\"string\"}", read_function };
const struct param_type param_function_args = { "{\"type\":\"object\"}", read_function_args };
