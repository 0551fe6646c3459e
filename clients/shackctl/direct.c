/* Commands that reach what has no command of its own: a model's functions, and any method. */
#include <stdlib.h>
#include <string.h>

#include "clients/shackctl/order.h"
#include "clients/shackctl/table.h"
#include "clients/shackctl/wording.h"
#include "protocol/freq_spelling.h"

static void add_function_rows(const cJSON *function, struct table *table)
{
    const char *warning = field_text(function, "warning");

    text_add(table_cell(table), field_text(function, "name"));
    if (*field_text(function, "refusal")) {
        text_printf(table_cell(table), "Not available: %s", field_text(function, "refusal"));
        return;
    }
    text_printf(table_cell(table), "%s%s%s", field_text(function, "help"),
                *warning ? " Needs --confirm: " : "", warning);
    for (const cJSON *arg = first_item(field(function, "args")); arg; arg = arg->next) {
        text_printf(table_cell(table), "  %s=<%s>", field_text(arg, "name"),
                    field_text(arg, "type"));
        text_add(table_cell(table), field_text(arg, "help"));
    }
}

static bool list_functions(struct session *session, const cJSON *radio)
{
    const cJSON *functions = field(radio, "functions");
    struct table table = { 0 };

    if (session->json && functions) {
        session_say_json(session, functions);
        return true;
    }
    if (cJSON_GetArraySize(functions) == 0)
        session_say(session, "%s has no functions of its own", field_text(radio, "name"));
    for (const cJSON *function = first_item(functions); function; function = function->next)
        add_function_rows(function, &table);
    table_finish(&table, 2, session);
    return true;
}

static bool add_value(struct session *session, const cJSON *arg, const char *value, cJSON *args)
{
    const char *name = field_text(arg, "name");
    const char *digits = value + (*value == '-' || *value == '+');
    struct typed_freq typed;
    struct outcome outcome;
    bool on;

    if (field_is(arg, "type", "boolean")) {
        if (!switch_parse(value, &on))
            return usage_fail(session, "%s takes on or off, not \"%.40s\"", name, value);
        cJSON_AddBoolToObject(args, name, on);
    } else if (field_is(arg, "type", "integer")) {
        if (*digits == '\0' || digits[strspn(digits, "0123456789")] != '\0')
            return usage_fail(session, "%s takes a whole number, not \"%.40s\"", name, value);
        cJSON_AddNumberToObject(args, name, strtod(value, NULL));
    } else if (field_is(arg, "type", "hz")) {
        if (!freq_parse(value, &typed, &outcome))
            return usage_fail(session, "%s: %s", name, outcome.message);
        field_add_freq(args, name, typed.freq);
    } else {
        cJSON_AddStringToObject(args, name, value);
    }
    return true;
}

static bool add_argument(struct session *session, const cJSON *function, const char *word,
                         cJSON *args)
{
    const char *sign = strchr(word, '=');
    struct outcome outcome;
    char name[VALUE_SIZE];

    if (!sign)
        return usage_fail(session, "write each argument as NAME=VALUE, not \"%.40s\"", word);
    string_format(name, sizeof name, "%.*s", (int)(sign - word), word);
    const cJSON *arg = find_named(field(function, "args"), name, "argument", &outcome);

    if (!arg)
        return usage_fail(session, "%s", outcome.message);
    if (field(args, field_text(arg, "name")))
        return usage_fail(session, "%s is given twice", name);
    return add_value(session, arg, sign + 1, args);
}

static void word_done(UNUSED const cJSON *state, struct text *out)
{
    text_add(out, "done");
}

static bool call_function(struct session *session, struct order *order, const cJSON *function)
{
    cJSON *params = params_for(order->radio);
    cJSON *args = cJSON_AddObjectToObject(params, "args");

    for (const char *word; (word = order_take(order));) {
        if (!add_argument(session, function, word, args)) {
            cJSON_Delete(params);
            return false;
        }
    }
    cJSON_AddStringToObject(params, "name", field_text(function, "name"));
    if (order->confirmed)
        cJSON_AddTrueToObject(params, "confirm");
    return say_state(session, session_call(session, "run_function", params), word_done);
}

static bool run_function(struct session *session, struct order *order)
{
    const char *name = order_take(order);
    struct outcome outcome;

    if (!name)
        return list_functions(session, order->radio);
    const cJSON *function =
        find_named(field(order->radio, "functions"), name, "function", &outcome);

    if (!function)
        return usage_fail(session, "%s", outcome.message);
    if (*field_text(function, "warning") && !*field_text(function, "refusal") && !order->confirmed)
        return session_fail(session, STATUS_REFUSED, REASON_UNCONFIRMED, "%s needs --confirm: %s",
                            name, field_text(function, "warning"));
    return call_function(session, order, function);
}

static bool run_call(struct session *session, struct order *order)
{
    const char *method = order_take(order);
    const char *json = order_take(order);
    cJSON *params = json ? cJSON_ParseWithOpts(json, NULL, true) : NULL;

    if (!method)
        return usage_fail(session, "say which method, as in shackctl call list_radios");
    if (json && (!cJSON_IsObject(params) || strstr(json, "\\u0000"))) {
        cJSON_Delete(params);
        return usage_fail(session, "the parameters must be one JSON object, in quotes: "
                                   "'{\"radio\":\"hf\"}'");
    }
    const cJSON *result = session_call(session, method, params);

    if (result)
        session_say_json(session, result);
    return result != NULL;
}

const struct command direct_commands[] = {
    { .name = "function",
      .usage = "[RADIO] [NAME [ARG=VALUE...]] [--confirm]",
      .radio = RADIO_ONE,
      .max_words = ANY_NUMBER,
      .run = run_function,
      .summary = "List or run the functions that only this model has",
      .details = "A function that carries a warning runs only with --confirm.\n"
                 "\n  shackctl function hf\n" },
    { .name = "call",
      .usage = "METHOD [JSON]",
      .max_words = 2,
      .run = run_call,
      .summary = "Call any method of the JSON protocol, and print its result",
      .details = "\n  shackctl call get_state '{\"radio\":\"hf\"}'\n" },
    { 0 },
};
