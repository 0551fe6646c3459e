#include "protocol/rigctld/relay.h"

#include <string.h>

#include "protocol/json/params.h"
#include "protocol/json/write.h"
#include "protocol/rigctld/verbs.h"

void relay_program_name(char *to, const char *connection, int program)
{
    string_format(to, CLIENT_NAME_SIZE, "%.*s #%d", CLIENT_NAME_SIZE - (int)sizeof " #64",
                  connection, program);
}

void relay_write(struct text *out, const struct rigctld_request *request,
                 const struct rigctld_context *context)
{
    json_string(out, "command", request->verb->name);
    json_open(out, "args", '[');
    for (size_t i = 0; i < request->arg_count; i++)
        json_string(out, NULL, rigctld_arg(request, i));
    json_close(out, ']');
    if (request->vfo[0])
        json_string(out, "target", request->vfo);
    if (context->has_own_vfo)
        json_string(out, "own_vfo", vfo_name(context->own_vfo));
    if (context->has_memory)
        json_int(out, "memory", context->memory);
}

bool relay_read_program(const cJSON *params, int *program, struct outcome *outcome)
{
    int64_t number = 0;

    if (!param_take_int(json_member(params, "program"), 1, RELAY_PROGRAMS_MAX, &number, outcome))
        return false;
    *program = (int)number;
    return true;
}

static bool read_args(const cJSON *args, struct rigctld_request *request, struct outcome *outcome)
{
    const struct verb *verb = request->verb;
    size_t filled = 0;

    if (args && !cJSON_IsArray(args))
        return param_refuse(args, "an array of strings", outcome);
    if ((size_t)cJSON_GetArraySize(args) != verb->arg_count)
        return outcome_fail(outcome, REASON_INVALID, "%s takes %u in \"args\"", verb->name,
                            verb->arg_count);
    for (const cJSON *arg = args ? args->child : NULL; arg; arg = arg->next) {
        if (!cJSON_IsString(arg))
            return param_refuse(args, "an array of strings", outcome);
        size_t size = strlen(arg->valuestring) + 1;

        if (filled + size > sizeof request->args)
            return outcome_fail(outcome, REASON_LIMIT, "\"args\" may have %d bytes in all",
                                RIGCTLD_ARGS_SIZE);
        memcpy(request->args + filled, arg->valuestring, size);
        filled += size;
        request->arg_count++;
    }
    return true;
}

static bool read_request(const cJSON *params, struct rigctld_request *request,
                         struct outcome *outcome)
{
    const char *name = json_member_text(params, "command");
    const cJSON *target = json_member(params, "target");

    *request = (struct rigctld_request){ .verb = rigctld_verb_named(name, strlen(name)) };
    if (!request->verb || (request->verb->flags & VERB_READS))
        return outcome_fail(outcome, REASON_INVALID,
                            "\"command\" must be the long name of a rigctld command that is no "
                            "read, such as set_freq; reads come from the state");
    if (target && (!cJSON_IsString(target) || !rigctld_is_vfo_name(target->valuestring, true)))
        return param_refuse(target, "a VFO's name, such as VFOB", outcome);
    string_copy(request->vfo, sizeof request->vfo, json_member_text(params, "target"));
    return read_args(json_member(params, "args"), request, outcome);
}

static bool read_context(const cJSON *params, struct rigctld_context *context,
                         struct outcome *outcome)
{
    const cJSON *vfo = json_member(params, "own_vfo");
    const cJSON *memory = json_member(params, "memory");
    int64_t number = 0;

    if (vfo && !vfo_parse(json_member_text(params, "own_vfo"), &context->own_vfo))
        return param_refuse(vfo, "A or B", outcome);
    if (memory && !param_take_int(memory, 0, INT32_MAX, &number, outcome))
        return false;
    context->has_own_vfo = vfo != NULL;
    context->has_memory = memory != NULL;
    context->memory = (int)number;
    return true;
}

bool relay_read_command(const cJSON *params, const struct caps *caps,
                        const struct radio_state *state, struct rigctld_request *request,
                        struct command *command, struct outcome *outcome)
{
    struct rigctld_context context = { 0 };
    struct text reply = { 0 };
    struct rigctld_call call = {
        .request = request, .context = &context, .caps = caps, .state = state, .reply = &reply
    };

    if (!read_request(params, request, outcome) || !read_context(params, &context, outcome))
        return false;
    rigctld_serve(&call);
    text_free(&reply);
    if (call.code != RPRT_OK)
        return outcome_fail(outcome,
                            call.code == RPRT_NOT_AVAILABLE ? REASON_UNSUPPORTED : REASON_INVALID,
                            "%s cannot %s with those arguments", state->name, request->verb->name);
    if (call.effect == EFFECT_COMMAND)
        *command = call.command;
    else if (call.effect == EFFECT_CHOSE_VFO)
        *command = (struct command){ .kind = COMMAND_SET_VFO, .vfo = context.own_vfo };
    else
        *command = (struct command){ .kind = COMMAND_COUNT };
    return true;
}
