/* The verbs of the transmitter, the switches and the connection itself. */
#include "protocol/morse/code.h"
#include "protocol/rigctld/handlers.h"
#include "protocol/rigctld/morse.h"

#define PTT_DATA 3 /* 1 is on, 2 on from the microphone */
#define MILLION INT64_C(1000000)

int serve_set_ptt(struct rigctld_call *call)
{
    int ptt = 0;

    if (!call_int(call, 0, 0, PTT_DATA, &ptt))
        return RPRT_INVALID;
    return call_command(call, (struct command){ .kind = COMMAND_SET_PTT, .on = ptt != 0 });
}

int serve_get_ptt(struct rigctld_call *call)
{
    call_value(call, "%d", call->state->ptt);
    return RPRT_OK;
}

int serve_get_dcd(struct rigctld_call *call)
{
    if (!call->caps->has_dcd)
        return RPRT_NOT_AVAILABLE;
    call_value(call, "%d", call->state->dcd);
    return RPRT_OK;
}

static const struct func {
    const char *name;
    enum command_kind kind;
    size_t in_dial;
} funcs[] = {
    { "LOCK", COMMAND_LOCK_DIAL, offsetof(struct dial, locked) },
    { "RIT", COMMAND_SET_RIT, offsetof(struct dial, rit.on) },
    { "XIT", COMMAND_SET_XIT, offsetof(struct dial, xit.on) },
};

static const struct func *find_func(const struct rigctld_call *call)
{
    for (size_t i = 0; i < COUNT_OF(funcs); i++) {
        if (call_names(call, funcs[i].name))
            return &funcs[i];
    }
    return NULL;
}

int serve_set_func(struct rigctld_call *call)
{
    const struct func *func = find_func(call);
    int on = 0;

    if (!func)
        return call_list_or_refuse(call, FUNC_NAMES, rigctld_funcs);
    if (!call_int(call, 1, 0, 1, &on))
        return RPRT_INVALID;
    return call_command(call, (struct command){ .kind = func->kind, .has_on = true, .on = on });
}

int serve_get_func(struct rigctld_call *call)
{
    const struct func *func = find_func(call);

    if (!func)
        return call_list_or_refuse(call, FUNC_NAMES, rigctld_funcs);
    call_value(call, "%d", *(const bool *)((const char *)&call->state->dial + func->in_dial));
    return RPRT_OK;
}

int serve_set_level(struct rigctld_call *call)
{
    if (call_names(call, "KEYSPD"))
        return serve_set_keyspd(call);
    return call_list_or_refuse(call, morse_max_wpm(call->caps) ? "KEYSPD " : "", rigctld_levels);
}

int serve_get_level(struct rigctld_call *call)
{
    if (call_names(call, "KEYSPD"))
        return serve_get_keyspd(call);
    return call_list_or_refuse(call, morse_max_wpm(call->caps) ? "KEYSPD " : "", rigctld_levels);
}

/* Always on: told that a rig is off, Hamlib drops commands and still reports success. */
int serve_get_powerstat(struct rigctld_call *call)
{
    call_value(call, "1");
    return RPRT_OK;
}

int serve_set_powerstat(struct rigctld_call *call)
{
    int status = 0;

    if (!call_int(call, 0, 0, 4, &status))
        return RPRT_INVALID;
    return status == 1 ? RPRT_OK : RPRT_NOT_AVAILABLE;
}

int serve_power_to_mw(struct rigctld_call *call)
{
    int64_t millionths = 0;

    if (!decimal_parse(call_arg(call, 0), MILLION, &millionths) || millionths < 0 ||
        millionths > MILLION)
        return RPRT_INVALID;
    call_value(call, "%lld", (long long)(millionths * call->caps->max_milliwatts / MILLION));
    return RPRT_OK;
}

int serve_mw_to_power(struct rigctld_call *call)
{
    int most = call->caps->max_milliwatts;
    int milliwatts = 0;

    if (!call_int(call, 0, 0, INT32_MAX, &milliwatts))
        return RPRT_INVALID;
    call_value(call, "%f", milliwatts >= most ? 1.0 : (double)milliwatts / most);
    return RPRT_OK;
}

int serve_chk_vfo(struct rigctld_call *call)
{
    call->context->reads_tail = true;
    call_value(call, "%d", call->context->vfo_mode);
    return RPRT_OK;
}

int serve_set_vfo_opt(struct rigctld_call *call)
{
    int on = 0;

    if (!call_int(call, 0, 0, 1, &on))
        return RPRT_INVALID;
    call->context->vfo_mode = on;
    return RPRT_OK;
}

int serve_acknowledge(struct rigctld_call *call UNUSED)
{
    return RPRT_OK;
}

int serve_quit(struct rigctld_call *call)
{
    call->effect = EFFECT_QUIT;
    return RPRT_OK;
}
