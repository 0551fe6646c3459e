/* The verbs of the dial: frequency, mode, VFO, split and offsets. */
#include "protocol/rigctld/handlers.h"

long long whole_hz(freq_t freq)
{
    return freq_round(freq, HZ) / HZ;
}

static int give_freq(struct rigctld_call *call, enum vfo vfo)
{
    call_value(call, "%lld", whole_hz(call->state->dial.vfos[vfo].freq));
    return RPRT_OK;
}

static int give_mode(struct rigctld_call *call, enum vfo vfo)
{
    const struct rigctld_context *context = call->context;
    const struct vfo_setting *setting = &call->state->dial.vfos[vfo];

    call_value(call, "%s", mode_name(context->has_own_mode ? context->own_mode : setting->mode));
    call_value(call, "%d", setting->passband);
    return RPRT_OK;
}

static int take_freq(struct rigctld_call *call, enum vfo vfo)
{
    struct command command = { .kind = COMMAND_SET_FREQ, .vfo = vfo, .has_freq = true };

    return call_freq(call, 0, &command.freq) ? call_command(call, command) : RPRT_INVALID;
}

/* Reads a mode and a passband. A mode that the radio lacks is kept for this connection only. */
static bool read_mode(struct rigctld_call *call, size_t index, struct command *command)
{
    struct rigctld_context *context = call->context;
    const char *name = call_arg(call, index);

    if (!call_int(call, index + 1, PASSBAND_KEEP, PASSBAND_MAX, &command->passband))
        return false;
    if (!mode_parse(name, &command->mode))
        return rigctld_lists(rigctld_other_modes, name);
    command->has_mode = (call->caps->modes & MODE_BIT(command->mode)) != 0;
    context->has_own_mode = !command->has_mode && !call->state->dial.mode_locked;
    context->own_mode = command->mode;
    return true;
}

static int take_mode(struct rigctld_call *call, enum vfo vfo)
{
    struct command command = { .kind = COMMAND_SET_MODE, .vfo = vfo };

    if (call_names(call, "?")) {
        call_value(call, "%s ", mode_list(call->caps->modes).text);
        return RPRT_OK;
    }
    if (!read_mode(call, 0, &command))
        return RPRT_INVALID;
    return command.has_mode ? call_command(call, command) : RPRT_OK;
}

int serve_set_freq(struct rigctld_call *call)
{
    return take_freq(call, call->vfo);
}

int serve_get_freq(struct rigctld_call *call)
{
    return give_freq(call, call->vfo);
}

int serve_set_mode(struct rigctld_call *call)
{
    return take_mode(call, call->vfo);
}

int serve_get_mode(struct rigctld_call *call)
{
    return give_mode(call, call->vfo);
}

static int read_vfo(const struct rigctld_call *call, size_t index, enum vfo *vfo)
{
    return rigctld_parse_vfo(call_arg(call, index), call_active_vfo(call), call_split_vfo(call),
                             vfo);
}

int serve_set_vfo(struct rigctld_call *call)
{
    enum vfo vfo;

    if (call_names(call, "?")) {
        call_value(call, "VFOA VFOB ");
        return RPRT_OK;
    }
    int code = read_vfo(call, 0, &vfo);
    if (code == RPRT_OK && vfo != call_active_vfo(call)) {
        call->context->own_vfo = vfo;
        call->context->has_own_vfo = vfo != call->state->dial.active;
        call->effect = EFFECT_CHOSE_VFO;
    }
    return code;
}

int serve_get_vfo(struct rigctld_call *call)
{
    call_value(call, "%s", rigctld_vfo_name(call_active_vfo(call)));
    return RPRT_OK;
}

int serve_set_split(struct rigctld_call *call)
{
    struct command command = { .kind = COMMAND_SET_SPLIT, .has_on = true };
    int on = 0;

    if (!call_int(call, 0, 0, 1, &on))
        return RPRT_INVALID;
    command.on = on;

    int code = read_vfo(call, 1, &command.vfo);
    return code == RPRT_OK ? call_command(call, command) : code;
}

int serve_get_split(struct rigctld_call *call)
{
    bool split = call->state->dial.split;

    call_value(call, "%d", split);
    call_value(call, "%s", rigctld_vfo_name(split ? call_split_vfo(call) : call_active_vfo(call)));
    return RPRT_OK;
}

int serve_set_split_freq(struct rigctld_call *call)
{
    return take_freq(call, call_split_vfo(call));
}

int serve_get_split_freq(struct rigctld_call *call)
{
    return give_freq(call, call_split_vfo(call));
}

int serve_set_split_mode(struct rigctld_call *call)
{
    return take_mode(call, call_split_vfo(call));
}

int serve_get_split_mode(struct rigctld_call *call)
{
    return give_mode(call, call_split_vfo(call));
}

int serve_set_split_freq_mode(struct rigctld_call *call)
{
    struct command command = { .kind = COMMAND_SET_FREQ,
                               .vfo = call_split_vfo(call),
                               .has_freq = true };

    if (!call_freq(call, 0, &command.freq) || !read_mode(call, 1, &command))
        return RPRT_INVALID;
    return call_command(call, command);
}

int serve_get_split_freq_mode(struct rigctld_call *call)
{
    give_freq(call, call_split_vfo(call));
    return give_mode(call, call_split_vfo(call));
}

static int take_hz(struct rigctld_call *call, enum command_kind kind)
{
    struct command command = { .kind = kind, .has_freq = true };

    return call_freq(call, 0, &command.freq) ? call_command(call, command) : RPRT_INVALID;
}

static int give_hz(struct rigctld_call *call, freq_t freq)
{
    call_value(call, "%lld", whole_hz(freq));
    return RPRT_OK;
}

int serve_set_rit(struct rigctld_call *call)
{
    return take_hz(call, COMMAND_SET_RIT);
}

int serve_get_rit(struct rigctld_call *call)
{
    return give_hz(call, call->state->dial.rit.size);
}

int serve_set_xit(struct rigctld_call *call)
{
    return take_hz(call, COMMAND_SET_XIT);
}

int serve_get_xit(struct rigctld_call *call)
{
    return give_hz(call, call->state->dial.xit.size);
}

int serve_get_step(struct rigctld_call *call)
{
    return give_hz(call, call->state->dial.step);
}

int serve_set_step(struct rigctld_call *call)
{
    return take_hz(call, COMMAND_SET_STEP);
}

int serve_set_shift(struct rigctld_call *call)
{
    enum duplex shift = call_names(call, "+")   ? DUPLEX_PLUS
                        : call_names(call, "-") ? DUPLEX_MINUS
                                                : DUPLEX_NONE;

    return call_command(
        call, (struct command){ .kind = COMMAND_SET_SHIFT, .has_on = true, .shift = shift });
}

int serve_get_shift(struct rigctld_call *call)
{
    enum duplex shift = call->state->dial.shift;

    call_value(call, "%s",
               shift == DUPLEX_PLUS || shift == DUPLEX_MINUS ? duplex_names[shift] : "None");
    return RPRT_OK;
}

int serve_set_shift_size(struct rigctld_call *call)
{
    return take_hz(call, COMMAND_SET_SHIFT);
}

int serve_get_shift_size(struct rigctld_call *call)
{
    return give_hz(call, call->state->dial.shift_size);
}

int serve_get_tone(struct rigctld_call *call)
{
    call_value(call, "%d", call->state->dial.tone);
    return RPRT_OK;
}

int serve_get_vfo_info(struct rigctld_call *call)
{
    enum vfo vfo;
    int code = read_vfo(call, 0, &vfo);

    if (code != RPRT_OK)
        return code;
    give_freq(call, vfo);
    give_mode(call, vfo);
    call_value(call, "%d", call->state->dial.split);
    call_value(call, "0");
    return RPRT_OK;
}

int serve_set_lock_mode(struct rigctld_call *call)
{
    int on = 0;

    if (!call_int(call, 0, 0, 1, &on))
        return RPRT_INVALID;
    return call_command(call, (struct command){ .kind = COMMAND_LOCK_MODE, .on = on });
}

int serve_get_lock_mode(struct rigctld_call *call)
{
    call_value(call, "%d", call->state->dial.mode_locked);
    return RPRT_OK;
}
