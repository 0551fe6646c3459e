/* The verbs that describe a radio. Hamlib before 4.2 reads lines of at most 95 bytes. */
#include <inttypes.h>

#include "protocol/morse/code.h"
#include "protocol/rigctld/handlers.h"
#include "protocol/rigctld/morse.h"

#define HAMLIB_NET_MODEL 2
#define END_OF_RANGES "0 0 0 0 0 0 0\n"
#define END_OF_PAIRS "0 0\n"

static struct bands transmit_ranges(const struct caps *caps)
{
    const struct bands tunes = { 1, { caps->tunes } };

    return caps->tx_anywhere ? tunes : bands_intersect(&caps->tx_bands, &tunes);
}

static bool can_split(const struct caps *caps)
{
    return caps->ptt != PTT_NONE;
}

static long long most_offset(const struct caps *caps)
{
    return can_split(caps) ? whole_hz(OFFSET_MAX) : 0;
}

static long long step_hz(const struct caps *caps)
{
    return caps->step < HZ ? 1 : whole_hz(caps->step);
}

static void add_range(struct text *out, const struct caps *caps, struct freq_range range, int least,
                      int most)
{
    text_printf(out, "%lld.000000 %lld.000000 0x%" PRIx32 " %d %d 0x3 0x1\n", whole_hz(range.low),
                whole_hz(range.high), mode_hamlib_bits(caps->modes), least, most);
}

/* ptt_type 5 keeps Hamlib 4.2 to 4.4 from keying a line of their own. With a targetable VFO,
 * Hamlib would skip setting the split frequency, and WSJT-X would key on a stale one. */
static void add_tail(struct text *out)
{
    text_printf(out,
                "vfo_ops=" VFO_OP_BITS "\nptt_type=0x5\ntargetable_vfo=0x0\n"
                "has_set_vfo=1\nhas_get_vfo=1\nhas_set_freq=1\nhas_get_freq=1\n"
                "has_set_conf=0\nhas_get_conf=0\nhas_power2mW=1\nhas_mW2power=1\n"
                "has_get_ant=0\nhas_set_ant=0\ntimeout=9500\nrig_model=%d\n"
                "rigctld_version=shackd " SHACKD_VERSION "\ndone\n",
                HAMLIB_NET_MODEL);
}

int serve_dump_state(struct rigctld_call *call)
{
    const struct caps *caps = call->caps;
    struct bands transmits = transmit_ranges(caps);
    struct text *out = call->reply;

    text_printf(out, "1\n%d\n%d\n", HAMLIB_NET_MODEL, caps->region);
    add_range(out, caps, caps->tunes, -1, -1);
    text_add(out, END_OF_RANGES);
    for (size_t i = 0; i < transmits.count; i++)
        add_range(out, caps, transmits.ranges[i], caps->max_milliwatts, caps->max_milliwatts);
    text_add(out, END_OF_RANGES);
    text_printf(out, "0x%" PRIx32 " %lld\n" END_OF_PAIRS, mode_hamlib_bits(caps->modes),
                step_hz(caps));
    for (const struct filter *filter = caps->filters; filter && filter->modes; filter++)
        text_printf(out, "0x%" PRIx32 " %d\n", mode_hamlib_bits(filter->modes), filter->width_hz);
    text_add(out, END_OF_PAIRS);
    /* RIT, XIT, IF shift, announces, preamplifiers, attenuators. */
    text_printf(out, "%lld\n%lld\n0\n0\n\n\n", most_offset(caps), most_offset(caps));
    /* Get and set masks of funcs, levels and parms. */
    uint64_t levels = morse_max_wpm(caps) ? LEVEL_KEYSPD_BIT : 0;
    text_printf(out, "0x%" PRIx64 "\n0x%" PRIx64 "\n", FUNC_BITS, FUNC_BITS);
    text_printf(out, "0x%" PRIx64 "\n0x%" PRIx64 "\n0x0\n0x0\n", levels, levels);
    if (call->context->reads_tail)
        add_tail(out);
    return RPRT_OK;
}

static void add_abilities(struct text *out, const struct caps *caps)
{
    const struct {
        const char *name;
        bool set, get;
    } abilities[] = {
        { "Frequency", true, true },
        { "Mode", true, true },
        { "VFO", true, true },
        { "PTT", caps->ptt != PTT_NONE, true },
        { "DCD", false, caps->has_dcd },
        { "Split Freq", can_split(caps), true },
        { "Split Mode", can_split(caps), true },
        { "Split VFO", can_split(caps), true },
        { "Repeater Shift", can_split(caps), true },
        { "Repeater Offset", true, true },
        { "Tuning Step", true, true },
        { "RIT", can_split(caps), true },
        { "XIT", can_split(caps), true },
        { "Power Stat", false, true },
        { "Func", true, true },
        { "Level", morse_max_wpm(caps) != 0, morse_max_wpm(caps) != 0 },
        { "Mem", true, true },
    };

    for (size_t i = 0; i < COUNT_OF(abilities); i++)
        text_printf(out, "Can set %s:\t%c\nCan get %s:\t%c\n", abilities[i].name,
                    abilities[i].set ? 'Y' : 'N', abilities[i].name, abilities[i].get ? 'Y' : 'N');
    text_printf(out, "Can send Morse:\t%c\n", morse_max_wpm(caps) ? 'Y' : 'N');
    text_add(out, "Can send Voice:\tN\nCan Scan:\tY\nCan get Info:\tY\n");
}

int serve_dump_caps(struct rigctld_call *call)
{
    const struct caps *caps = call->caps;
    struct bands transmits = transmit_ranges(caps);
    struct text *out = call->reply;

    /* CQRLOG chooses its commands by the Hamlib version, so this names the one that we follow. */
    text_printf(out,
                "Caps dump for model: %d\nModel name:\t%s\nMfg name:\t%s\n"
                "Hamlib version:\tHamlib 4.5.4 (protocol, as served by shackd)\n"
                "Backend version:\t" SHACKD_VERSION "\nRig type:\tTransceiver\n"
                "Max RIT: %lld Hz\nMax XIT: %lld Hz\n"
                "Get functions: " FUNC_NAMES "\nSet functions: " FUNC_NAMES "\n"
                "Mode list: %s \nVFO list: VFOA VFOB \nTuning steps:\n\t%lld Hz\n",
                HAMLIB_NET_MODEL, caps->title, caps->maker, most_offset(caps), most_offset(caps),
                mode_list(caps->modes).text, step_hz(caps));
    text_printf(out, "RX ranges:\n\t%lld Hz - %lld Hz\nTX ranges:\n", whole_hz(caps->tunes.low),
                whole_hz(caps->tunes.high));
    for (size_t i = 0; i < transmits.count; i++)
        text_printf(out, "\t%lld Hz - %lld Hz\n", whole_hz(transmits.ranges[i].low),
                    whole_hz(transmits.ranges[i].high));
    add_abilities(out, caps);
    return RPRT_OK;
}

int serve_get_info(struct rigctld_call *call)
{
    call_value(call, "%s %s on shackd " SHACKD_VERSION, call->caps->maker, call->caps->title);
    return RPRT_OK;
}

static uint32_t crc32(const char *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < count; i++) {
        crc ^= (unsigned char)bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

int serve_get_rig_info(struct rigctld_call *call)
{
    const struct dial *dial = &call->state->dial;
    struct text *out = call->reply;
    size_t start = out->length;

    for (enum vfo vfo = VFO_A; vfo < VFO_COUNT; vfo++) {
        const struct vfo_setting *setting = &dial->vfos[vfo];

        text_printf(out, "VFO=%s Freq=%lld Mode=%s Width=%d RX=%d TX=%d\n", rigctld_vfo_name(vfo),
                    whole_hz(setting->freq), mode_name(setting->mode), setting->passband,
                    vfo == dial->active, vfo == dial_tx_vfo(dial));
    }
    text_printf(out, "Split=%d SatMode=0\nRig=%s\nApp=shackd\nVersion=20210506 1.0.0\n",
                dial->split, call->caps->title);
    text_printf(out, "CRC=0x%08" PRIx32 "\n\n", crc32(out->data + start, out->length - start));
    return RPRT_OK;
}
