#include "protocol/json/rpc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/json/write.h"

static void print_number(char *to, size_t size, double number)
{
    string_format(to, size, "%.15g", number);
    if (strtod(to, NULL) != number || strchr(to, 'e'))
        string_format(to, size, "%.17g", number);
}

static bool read_id(const cJSON *item, struct rpc_id *id, struct outcome *outcome)
{
    struct text quoted = { 0 };
    bool usable = cJSON_IsNull(item);

    if (cJSON_IsNumber(item) && isfinite(item->valuedouble)) {
        print_number(id->json, sizeof id->json, item->valuedouble);
        return true;
    }
    if (cJSON_IsString(item)) {
        json_string(&quoted, NULL, item->valuestring);
        usable = quoted.length < sizeof id->json;
        if (usable)
            string_copy(id->json, sizeof id->json, quoted.data);
        text_free(&quoted);
    }
    return usable ||
           outcome_fail(outcome, REASON_BAD_REQUEST,
                        "\"id\" must be a number, or a string of under %d bytes", RPC_ID_SIZE - 2);
}

static bool check_envelope(const cJSON *root, struct outcome *outcome)
{
    const cJSON *params = json_member(root, "params");

    if (json_member(root, "jsonrpc") && strcmp(json_member_text(root, "jsonrpc"), "2.0") != 0)
        return outcome_fail(outcome, REASON_BAD_REQUEST, "\"jsonrpc\" must be \"2.0\" or left out");
    if (!cJSON_IsString(json_member(root, "method")))
        return outcome_fail(outcome, REASON_BAD_REQUEST, "a request needs a \"method\" string");
    if (params && !cJSON_IsObject(params) && !cJSON_IsNull(params) &&
        !(cJSON_IsArray(params) && !params->child))
        return outcome_fail(outcome, REASON_INVALID, "\"params\" must be an object, by name");
    return true;
}

static bool find_method(const char *name, struct rpc_request *request, struct outcome *outcome)
{
    const char *names[96];
    size_t count = 0;

    for (size_t i = 0; (request->method = method_at(i)) != NULL; i++) {
        if (strcmp(request->method->name, name) == 0)
            return true;
        if (count < COUNT_OF(names))
            names[count++] = request->method->name;
    }
    outcome_set(outcome, REASON_UNKNOWN_METHOD,
                "there is no method \"%.40s\" (rpc.discover lists them)", name);
    offer_nearest(outcome, name, names, count);
    return false;
}

static bool check_known(const struct method *method, const char *name, struct outcome *outcome)
{
    const char *names[PARAMS_MAX];
    size_t count = 0;

    for (const struct param *param = method->params; param->name; param++) {
        if (strcmp(param->name, name) == 0)
            return true;
        names[count++] = param->name;
    }
    outcome_set(outcome, REASON_INVALID, "%s takes no \"%.40s\"", method->name, name);
    offer_names(outcome, name, names, count);
    return false;
}

static bool check_present(const struct method *method, const cJSON *params, struct outcome *outcome)
{
    bool has_choice = false;
    bool chosen = false;

    for (const struct param *param = method->params; param->name; param++) {
        bool given = json_member(params, param->name) != NULL;

        if (param->need == REQUIRED && !given)
            return outcome_fail(outcome, REASON_INVALID, "%s needs \"%s\" in its \"params\"",
                                method->name, param->name);
        has_choice |= param->need == ONE_OF;
        chosen |= param->need == ONE_OF && given;
    }
    if (!has_choice || chosen)
        return true;
    const char *joint = "";

    outcome_set(outcome, REASON_INVALID, "%s needs", method->name);
    for (const struct param *param = method->params; param->name; param++) {
        if (param->need == ONE_OF) {
            outcome_set(outcome, REASON_INVALID, "%s%s \"%s\"", outcome->message, joint,
                        param->name);
            joint = " or";
        }
    }
    return false;
}

static bool check_params(struct rpc_request *request, struct outcome *outcome)
{
    const cJSON *params = request->params;
    const cJSON *radio = json_member(params, "radio");

    for (const cJSON *item = params ? params->child : NULL; item; item = item->next) {
        if (!check_known(request->method, item->string, outcome))
            return false;
    }
    if (radio && !cJSON_IsString(radio))
        return param_refuse(radio, "a radio's name, as a string", outcome);
    request->radio = cJSON_GetStringValue(radio);
    return check_present(request->method, params, outcome);
}

bool rpc_parse(const char *line, size_t length, struct rpc_request *request,
               struct outcome *outcome)
{
    cJSON *root = json_parse(line, length, outcome);
    const cJSON *id = json_member(root, "id");

    *request = (struct rpc_request){ .root = root,
                                     .id = { "null" },
                                     .params = json_member(root, "params") };
    if (!root)
        return false;
    if (!cJSON_IsObject(root))
        return outcome_fail(outcome, REASON_BAD_REQUEST,
                            "send one object a line; there are no batches");
    if ((id && !read_id(id, &request->id, outcome)) || !check_envelope(root, outcome))
        return false;
    if (!id)
        request->id.json[0] = '\0';
    return find_method(json_member_text(root, "method"), request, outcome) &&
           check_params(request, outcome);
}

void rpc_release(struct rpc_request *request)
{
    cJSON_Delete(request->root);
    param_free_scratch(request->scratch);
}

bool rpc_command(struct rpc_request *request, const struct caps *caps, struct command *command,
                 struct outcome *outcome)
{
    const struct method *method = request->method;

    *command = *method->command;
    for (const struct param *param = method->params; param->name; param++) {
        const cJSON *item = json_member(request->params, param->name);
        const struct param_reading reading = { param, item, caps, command, &request->scratch };

        if (item && param->type->read && !param->type->read(&reading, outcome))
            return false;
    }
    return true;
}

static void open_frame(struct text *out)
{
    text_add(out, "{\"jsonrpc\":\"2.0\"");
}

void rpc_open_reply(struct text *out, const struct rpc_id *id)
{
    open_frame(out);
    json_raw(out, "id", id->json);
}

void rpc_open_notification(struct text *out, const char *method)
{
    open_frame(out);
    json_string(out, "method", method);
}

void rpc_close(struct text *out)
{
    text_add(out, "}\n");
}

void rpc_error(struct text *out, const struct rpc_id *id, const struct outcome *outcome)
{
    rpc_open_reply(out, id);
    json_open(out, "error", '{');
    json_int(out, "code", reason_json_code(outcome->reason));
    json_string(out, "message", outcome->message);
    json_open(out, "data", '{');
    json_string(out, "reason", reason_name(outcome->reason));
    json_close(out, '}');
    json_close(out, '}');
    rpc_close(out);
}
