#include "protocol/rigctld/call.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "protocol/outcome.h"
#include "protocol/rigctld/verbs.h"
#include "protocol/utf8.h"

void rigctld_report(struct text *reply, int code)
{
    text_printf(reply, "RPRT %d\n", code);
}

bool rigctld_acts_on_active_vfo(const struct command *command)
{
    enum command_kind kind = command->kind;

    return command_keys(command) || kind == COMMAND_MOVE || kind == COMMAND_SET_VFO ||
           kind == COMMAND_MEMORY || kind == COMMAND_SCAN || kind == COMMAND_KEYER;
}

void call_value(struct rigctld_call *call, const char *format, ...)
{
    const struct rigctld_request *request = call->request;
    const char *label = request->verb->labels[call->values++];
    char value[512];
    va_list args;

    va_start(args, format);
    vsnprintf(value, sizeof value, format, args);
    va_end(args);
    if (request->separator && label)
        text_printf(call->reply, "%s: ", label);
    text_add(call->reply, value);
    if (request->separator && !(request->verb->flags & VERB_UNFRAMED))
        text_add_char(call->reply, request->separator);
    else
        text_add_char(call->reply, '\n');
}

int call_command(struct rigctld_call *call, struct command command)
{
    call->command = command;
    call->command.habitual = true;
    call->effect = EFFECT_COMMAND;
    return RPRT_OK;
}

const char *call_arg(const struct rigctld_call *call, size_t index)
{
    return rigctld_arg(call->request, index);
}

bool call_names(const struct rigctld_call *call, const char *word)
{
    return strcmp(call_arg(call, 0), word) == 0;
}

int call_list_or_refuse(struct rigctld_call *call, const char *served, const char *known)
{
    if (!call_names(call, "?"))
        return rigctld_refusal(known, call_arg(call, 0));
    call_value(call, "%s", served);
    return RPRT_OK;
}

bool call_int(const struct rigctld_call *call, size_t index, int min, int max, int *number)
{
    int64_t thousandths = 0;

    if (!decimal_parse(call_arg(call, index), 1000, &thousandths) || thousandths % 1000 != 0 ||
        thousandths / 1000 < min || thousandths / 1000 > max)
        return false;
    *number = (int)(thousandths / 1000);
    return true;
}

bool call_freq(const struct rigctld_call *call, size_t index, freq_t *freq)
{
    return decimal_parse(call_arg(call, index), HZ, freq);
}

enum vfo call_active_vfo(const struct rigctld_call *call)
{
    return call->context->has_own_vfo ? call->context->own_vfo : call->state->dial.active;
}

enum vfo call_split_vfo(const struct rigctld_call *call)
{
    const struct dial *dial = &call->state->dial;

    return dial->split ? dial->tx_vfo : vfo_other(call_active_vfo(call));
}

static void add_echo(struct text *reply, const char *word)
{
    char printable[RIGCTLD_ARGS_SIZE];

    string_copy(printable, sizeof printable, word);
    utf8_make_printable(printable);
    text_printf(reply, " %s", printable);
}

static void add_header(const struct rigctld_request *request, struct text *reply)
{
    text_printf(reply, "%s:", request->verb->name);
    if (request->vfo[0])
        add_echo(reply, request->vfo);
    for (size_t i = 0; i < request->arg_count; i++)
        add_echo(reply, rigctld_arg(request, i));
    text_add_char(reply, request->separator);
}

static int run_handler(struct rigctld_call *call)
{
    const struct rigctld_request *request = call->request;
    const struct verb *verb = request->verb;
    enum vfo active = call_active_vfo(call);

    if (!verb->run)
        return RPRT_NOT_AVAILABLE;
    if (request->too_long)
        return RPRT_INVALID;
    if ((verb->flags & VERB_GOES_STALE) && radio_state_is_stale(call->state))
        return reason_hamlib_code(REASON_OFFLINE);
    int code = rigctld_parse_vfo(
        request->vfo, active, call->state->dial.split ? call_split_vfo(call) : active, &call->vfo);
    return code == RPRT_OK ? verb->run(call) : code;
}

void rigctld_serve(struct rigctld_call *call)
{
    const struct rigctld_request *request = call->request;
    unsigned flags = request->verb->flags;
    bool framed = request->separator && !(flags & VERB_UNFRAMED);

    call->effect = EFFECT_NONE;
    call->values = 0;
    if (framed)
        add_header(request, call->reply);

    call->code = run_handler(call);

    bool values_suffice = (flags & VERB_READS) && !(flags & VERB_ALWAYS_REPORTS) && !framed;
    if (call->effect != EFFECT_COMMAND && (call->code != RPRT_OK || !values_suffice))
        rigctld_report(call->reply, call->code);
}
