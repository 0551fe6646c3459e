#include "protocol/flrig/methods.h"

#include <string.h>

#include "protocol/morse/code.h"

/* Hamlib chooses its calls by this. */
#define FLRIG_VERSION "2.0.00"
#define WIDTHS_MAX 16

/* Clients know a data or reversed mode by flrig's name for it. */
static const char *const own_mode_names[MODE_COUNT] = {
    [MODE_CWR] = "CW-R",     [MODE_RTTYR] = "RTTY-R", [MODE_PKTLSB] = "LSB-D",
    [MODE_PKTUSB] = "USB-D", [MODE_PKTFM] = "FM-D",   [MODE_FMN] = "FM-N",
};

static const char *spell_mode(enum mode mode)
{
    return own_mode_names[mode] ? own_mode_names[mode] : mode_name(mode);
}

static const struct vfo_setting *setting_of(const struct flrig_call *call)
{
    return &call->state->dial.vfos[call->vfo];
}

static bool submit(struct flrig_call *call, struct command command)
{
    call->command = command;
    call->command.habitual = true;
    call->has_command = true;
    return true;
}

static bool needs(struct flrig_call *call, const char *what)
{
    return outcome_fail(&call->failure, REASON_INVALID, "%s takes %s, not \"%.40s\"",
                        call->request->method, what, call->request->argument);
}

static bool read_count(const struct xmlrpc_call *request, int max, int *count)
{
    int64_t thousandths = 0;

    if (!decimal_parse(request->argument, 1000, &thousandths) || thousandths % 1000 != 0 ||
        thousandths < 0 || thousandths / 1000 > max)
        return false;
    *count = (int)(thousandths / 1000);
    return true;
}

/* The dial */

static bool get_freq(struct flrig_call *call)
{
    if (radio_state_is_stale(call->state))
        return outcome_fail(&call->failure, REASON_OFFLINE, "%s", call->state->absence.message);
    xmlrpc_string(call->value, "%s", freq_in_hz(freq_round(setting_of(call)->freq, HZ)).text);
    return true;
}

static bool set_freq(struct flrig_call *call)
{
    struct command command = { .kind = COMMAND_SET_FREQ, .vfo = call->vfo, .has_freq = true };

    return decimal_parse(call->request->argument, HZ, &command.freq)
               ? submit(call, command)
               : needs(call, "a frequency in Hz");
}

static bool get_mode(struct flrig_call *call)
{
    xmlrpc_string(call->value, "%s", spell_mode(setting_of(call)->mode));
    return true;
}

static bool get_modes(struct flrig_call *call)
{
    xmlrpc_open_array(call->value);
    for (enum mode mode = 0; mode < MODE_COUNT; mode++) {
        if (call->caps->modes & MODE_BIT(mode))
            xmlrpc_string(call->value, "%s", spell_mode(mode));
    }
    xmlrpc_close_array(call->value);
    return true;
}

static bool submit_mode(struct flrig_call *call, enum mode mode, int passband)
{
    return submit(call, (struct command){ .kind = COMMAND_SET_MODE,
                                          .vfo = call->vfo,
                                          .has_mode = true,
                                          .mode = mode,
                                          .passband = passband });
}

static bool set_mode(struct flrig_call *call)
{
    enum mode mode = 0;

    while (mode < MODE_COUNT && strcmp(spell_mode(mode), call->request->argument) != 0)
        mode++;
    if (mode == MODE_COUNT && !mode_parse(call->request->argument, &mode))
        return needs(call, "a mode from rig.get_modes");
    return submit_mode(call, mode,
                       mode == setting_of(call)->mode ? PASSBAND_KEEP : PASSBAND_NORMAL);
}

static bool get_sideband(struct flrig_call *call)
{
    const mode_set lower =
        MODE_BIT(MODE_LSB) | MODE_BIT(MODE_PKTLSB) | MODE_BIT(MODE_CWR) | MODE_BIT(MODE_RTTY);

    xmlrpc_string(call->value, "%s", lower & MODE_BIT(setting_of(call)->mode) ? "L" : "U");
    return true;
}

/* The filters of the present mode. There is always one. */
static int list_widths(const struct flrig_call *call, int widths[WIDTHS_MAX])
{
    int count = 0;

    widths[0] = setting_of(call)->passband;
    for (const struct filter *filter = call->caps->filters; filter && filter->modes; filter++) {
        if ((filter->modes & MODE_BIT(setting_of(call)->mode)) && count < WIDTHS_MAX)
            widths[count++] = filter->width_hz;
    }
    return count > 0 ? count : 1;
}

static bool get_width(struct flrig_call *call)
{
    xmlrpc_open_array(call->value);
    xmlrpc_string(call->value, "%d", setting_of(call)->passband);
    xmlrpc_string(call->value, "%s", "");
    xmlrpc_close_array(call->value);
    return true;
}

static bool get_widths(struct flrig_call *call)
{
    int widths[WIDTHS_MAX];
    int count = list_widths(call, widths);

    xmlrpc_open_array(call->value);
    xmlrpc_open_array(call->value);
    xmlrpc_string(call->value, "Bandwidth");
    for (int i = 0; i < count; i++)
        xmlrpc_string(call->value, "%d", widths[i]);
    xmlrpc_close_array(call->value);
    xmlrpc_close_array(call->value);
    return true;
}

static bool choose_width(struct flrig_call *call)
{
    int widths[WIDTHS_MAX];
    int index = 0;

    if (!read_count(call->request, list_widths(call, widths) - 1, &index))
        return needs(call, "a place in rig.get_bws, from 0");
    return submit_mode(call, setting_of(call)->mode, widths[index]);
}

static bool set_width(struct flrig_call *call)
{
    int width = 0;

    /* That is how Hamlib finds out whether the method exists. */
    if (!call->request->has_argument)
        return true;
    if (!read_count(call->request, PASSBAND_MAX, &width))
        return needs(call, "a width in Hz");
    return submit_mode(call, setting_of(call)->mode, width);
}

static bool get_vfo(struct flrig_call *call)
{
    xmlrpc_string(call->value, "%s", vfo_name(call->vfo));
    return true;
}

static bool set_vfo(struct flrig_call *call)
{
    struct command command = { .kind = COMMAND_SET_VFO };

    return vfo_parse(call->request->argument, &command.vfo) ? submit(call, command)
                                                            : needs(call, "A or B");
}

static bool get_split(struct flrig_call *call)
{
    xmlrpc_int(call->value, call->state->dial.split);
    return true;
}

static bool set_split(struct flrig_call *call)
{
    int on = 0;

    if (!read_count(call->request, INT32_MAX, &on))
        return needs(call, "0 or 1");
    return submit(call, (struct command){
                            .kind = COMMAND_SET_SPLIT, .vfo = VFO_B, .has_on = true, .on = on });
}

static bool swap_vfos(struct flrig_call *call)
{
    return submit(call, (struct command){ .kind = COMMAND_SWAP_VFOS });
}

/* The transmitter */

static bool get_ptt(struct flrig_call *call)
{
    xmlrpc_int(call->value, call->state->ptt);
    return true;
}

static bool set_ptt(struct flrig_call *call)
{
    int on = 0;

    if (!read_count(call->request, INT32_MAX, &on))
        return needs(call, "0 or 1");
    return submit(call, (struct command){ .kind = COMMAND_SET_PTT, .on = on });
}

/* fldigi takes this for its own speed at each poll, so without a keyer it must get a fault. */
static bool get_wpm(struct flrig_call *call)
{
    const struct value *wpm = details_get(&call->state->topics[TOPIC_KEYER], "wpm");

    if (!wpm)
        return outcome_fail(&call->failure, REASON_UNSUPPORTED, "%s has no keyer",
                            call->state->name);
    xmlrpc_int(call->value, (int)wpm->number);
    return true;
}

static bool set_wpm(struct flrig_call *call)
{
    struct command command = { .kind = COMMAND_KEYER, .keyer.verb = KEYER_SET_SPEED };

    return read_count(call->request, MORSE_WPM_MAX, &command.keyer.wpm)
               ? submit(call, command)
               : needs(call, "a speed in words a minute");
}

/* Names and meters */

static bool get_version(struct flrig_call *call)
{
    xmlrpc_string(call->value, FLRIG_VERSION);
    return true;
}

static bool get_name(struct flrig_call *call)
{
    xmlrpc_string(call->value, "%s", call->state->name);
    return true;
}

/* These radios have no meter to read. Where the squelch is wired, a signal shows as S9. */
static bool get_smeter(struct flrig_call *call)
{
    xmlrpc_string(call->value, "%d", call->state->dcd ? 50 : 0);
    return true;
}

static bool get_dbm(struct flrig_call *call)
{
    xmlrpc_string(call->value, "%d", call->state->dcd ? -73 : -127);
    return true;
}

static bool get_idle_meter(struct flrig_call *call)
{
    xmlrpc_string(call->value, "0");
    return true;
}

static bool get_zero(struct flrig_call *call)
{
    xmlrpc_int(call->value, 0);
    return true;
}

static bool list_methods(struct flrig_call *call);

static const struct method {
    const char *name;
    bool (*run)(struct flrig_call *call);
    enum vfo vfo;
} methods[] = {
    { "system.listMethods", list_methods, VFO_ACTIVE },
    { "main.get_version", get_version, VFO_ACTIVE },
    { "main.set_frequency", set_freq, VFO_ACTIVE },
    { "rig.get_xcvr", get_name, VFO_ACTIVE },
    { "rig.get_vfo", get_freq, VFO_ACTIVE },
    { "rig.get_vfoA", get_freq, VFO_A },
    { "rig.get_vfoB", get_freq, VFO_B },
    { "rig.set_frequency", set_freq, VFO_ACTIVE },
    { "rig.set_vfo", set_freq, VFO_ACTIVE },
    { "rig.set_vfoA", set_freq, VFO_A },
    { "rig.set_vfoB", set_freq, VFO_B },
    { "rig.set_vfoA_fast", set_freq, VFO_A },
    { "rig.set_vfoB_fast", set_freq, VFO_B },
    { "rig.set_verify_vfoA", set_freq, VFO_A },
    { "rig.set_verify_vfoB", set_freq, VFO_B },
    { "rig.get_mode", get_mode, VFO_ACTIVE },
    { "rig.get_modeA", get_mode, VFO_A },
    { "rig.get_modeB", get_mode, VFO_B },
    { "rig.set_mode", set_mode, VFO_ACTIVE },
    { "rig.set_modeA", set_mode, VFO_A },
    { "rig.set_modeB", set_mode, VFO_B },
    { "rig.get_modes", get_modes, VFO_ACTIVE },
    { "rig.get_sideband", get_sideband, VFO_ACTIVE },
    { "rig.get_bw", get_width, VFO_ACTIVE },
    { "rig.get_bwA", get_width, VFO_A },
    { "rig.get_bwB", get_width, VFO_B },
    { "rig.get_bws", get_widths, VFO_ACTIVE },
    { "rig.set_bw", choose_width, VFO_ACTIVE },
    { "rig.set_bandwidth", set_width, VFO_ACTIVE },
    { "rig.set_bwA", set_width, VFO_A },
    { "rig.set_bwB", set_width, VFO_B },
    { "rig.get_AB", get_vfo, VFO_ACTIVE },
    { "rig.set_AB", set_vfo, VFO_ACTIVE },
    { "rig.swap", swap_vfos, VFO_ACTIVE },
    { "rig.get_split", get_split, VFO_ACTIVE },
    { "rig.set_split", set_split, VFO_ACTIVE },
    { "rig.get_ptt", get_ptt, VFO_ACTIVE },
    { "rig.set_ptt", set_ptt, VFO_ACTIVE },
    { "rig.set_ptt_fast", set_ptt, VFO_ACTIVE },
    { "rig.set_verify_ptt", set_ptt, VFO_ACTIVE },
    { "rig.cwio_get_wpm", get_wpm, VFO_ACTIVE },
    { "rig.cwio_set_wpm", set_wpm, VFO_ACTIVE },
    { "rig.get_smeter", get_smeter, VFO_ACTIVE },
    { "rig.get_DBM", get_dbm, VFO_ACTIVE },
    { "rig.get_pwrmeter", get_idle_meter, VFO_ACTIVE },
    { "rig.get_power", get_zero, VFO_ACTIVE },
    { "rig.get_notch", get_zero, VFO_ACTIVE },
};

static bool list_methods(struct flrig_call *call)
{
    xmlrpc_open_array(call->value);
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        xmlrpc_string(call->value, "%s", methods[i].name);
    xmlrpc_close_array(call->value);
    return true;
}

static const struct method *find_method(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        if (strcmp(methods[i].name, name) == 0)
            return &methods[i];
    }
    return NULL;
}

bool flrig_serve(struct flrig_call *call)
{
    const struct method *method = find_method(call->request->method);

    if (!method)
        return outcome_fail(&call->failure, REASON_UNKNOWN_METHOD, "%s: unknown method name",
                            call->request->method);
    call->vfo = method->vfo == VFO_ACTIVE ? call->state->dial.active : method->vfo;
    return method->run(call);
}

bool flrig_keys(const struct xmlrpc_call *request)
{
    const struct method *method = find_method(request->method);
    int on = 0;

    return method && method->run == set_ptt && read_count(request, INT32_MAX, &on) && on;
}
