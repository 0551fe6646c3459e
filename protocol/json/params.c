#include "protocol/json/params.h"

#include <inttypes.h>
#include <string.h>

#include "protocol/suggest.h"

bool param_refuse(const cJSON *item, const char *wanted, struct outcome *outcome)
{
    return outcome_fail(outcome, REASON_INVALID, "\"%s\" must be %s", item->string, wanted);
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

static bool take_freq(const cJSON *item, freq_t *freq, struct outcome *outcome)
{
    if (!cJSON_IsNumber(item))
        return param_refuse(item, "a number of Hz, such as 14074000", outcome);
    return freq_from_hz(item->valuedouble, freq) ||
           outcome_fail(outcome, REASON_OUT_OF_RANGE, "\"%s\" is beyond any radio; it counts in Hz",
                        item->string);
}

static bool take_bool(const cJSON *item, bool *truth, struct outcome *outcome)
{
    *truth = cJSON_IsTrue(item);
    return cJSON_IsBool(item) || param_refuse(item, "true or false", outcome);
}

static bool take_int(const cJSON *item, int64_t min, int64_t max, int64_t *number,
                     struct outcome *outcome)
{
    return json_integer(item, min, max, number) ||
           outcome_fail(outcome, REASON_INVALID,
                        "\"%s\" must be a whole number from %" PRId64 " to %" PRId64, item->string,
                        min, max);
}

static bool read_hz(const cJSON *item, const struct caps *caps UNUSED, struct command *command,
                    struct outcome *outcome)
{
    command->has_freq = true;
    return take_freq(item, &command->freq, outcome);
}

static bool read_mode(const cJSON *item, const struct caps *caps, struct command *command,
                      struct outcome *outcome)
{
    command->has_mode = cJSON_IsString(item) && mode_parse(item->valuestring, &command->mode);
    return command->has_mode || outcome_fail(outcome, REASON_INVALID, "\"%s\" must be one of %s",
                                             item->string, mode_list(caps->modes).text);
}

static bool read_passband(const cJSON *item, const struct caps *caps UNUSED,
                          struct command *command, struct outcome *outcome)
{
    int64_t width = 0;
    bool valid = take_int(item, PASSBAND_KEEP, PASSBAND_MAX, &width, outcome);

    command->passband = (int)width;
    return valid;
}

static bool read_vfo(const cJSON *item, const struct caps *caps UNUSED, struct command *command,
                     struct outcome *outcome)
{
    return (cJSON_IsString(item) && vfo_parse(item->valuestring, &command->vfo)) ||
           param_refuse(item, "\"A\" or \"B\"", outcome);
}

static bool read_on(const cJSON *item, const struct caps *caps UNUSED, struct command *command,
                    struct outcome *outcome)
{
    command->has_on = true;
    return take_bool(item, &command->on, outcome);
}

static bool read_confirm(const cJSON *item, const struct caps *caps UNUSED, struct command *command,
                         struct outcome *outcome)
{
    return take_bool(item, &command->confirmed, outcome);
}

static bool read_function(const cJSON *item, const struct caps *caps, struct command *command,
                          struct outcome *outcome)
{
    const char *names[64];
    size_t count = 0;

    if (!cJSON_IsString(item))
        return param_refuse(item, "the name of a function, as list_radios gives it", outcome);
    command->function = caps_find_function(caps, item->valuestring);
    if (command->function)
        return true;
    for (; count < caps->function_count && count < COUNT_OF(names); count++)
        names[count] = caps->functions[count].name;
    outcome_set(outcome, REASON_UNSUPPORTED, "this %s, as configured, has no function \"%.40s\"",
                caps->title, item->valuestring);
    offer_names(outcome, item->valuestring, names, count);
    return false;
}

static bool take_arg(const cJSON *item, const struct function_arg *arg, struct value *value,
                     struct outcome *outcome)
{
    value->kind = arg->kind;
    switch (arg->kind) {
    case VALUE_BOOL:
        value->number = cJSON_IsTrue(item);
        return cJSON_IsBool(item) || param_refuse(item, "true or false", outcome);
    case VALUE_INT:
        return take_int(item, arg->min, arg->max, &value->number, outcome);
    case VALUE_FREQ:
        return take_freq(item, &value->number, outcome) &&
               ((value->number >= arg->min && value->number <= arg->max) ||
                outcome_fail(outcome, REASON_OUT_OF_RANGE, "\"%s\" must be %s", arg->name,
                             freq_pretty_range((struct freq_range){ arg->min, arg->max }).text));
    default:
        if (!cJSON_IsString(item) || strlen(item->valuestring) >= sizeof value->text)
            return param_refuse(item, "a short string", outcome);
        *value = value_text(item->valuestring);
        return true;
    }
}

/* Arguments that are left out are found by the station. */
static bool read_function_args(const cJSON *args, const struct caps *caps UNUSED,
                               struct command *command, struct outcome *outcome)
{
    const struct function *function = command->function;

    if (!cJSON_IsObject(args))
        return param_refuse(args, "an object", outcome);
    for (const cJSON *item = args->child; item; item = item->next) {
        size_t at = 0;

        while (at < FUNCTION_ARGS_MAX && function->args[at].name &&
               strcmp(function->args[at].name, item->string) != 0)
            at++;
        if (at == FUNCTION_ARGS_MAX || !function->args[at].name)
            return outcome_fail(outcome, REASON_INVALID, "%s takes no argument \"%.40s\"",
                                function->name, item->string);
        if (!take_arg(item, &function->args[at], &command->args[at], outcome))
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
const struct param_type param_confirm = { "{\"type\":\"boolean\"}", read_confirm };
const struct param_type param_function = { "{\"type\":\"string\"}", read_function };
const struct param_type param_function_args = { "{\"type\":\"object\"}", read_function_args };
