#include "protocol/rigctld/names.h"

#include <string.h>

enum meaning { MEANS_A, MEANS_B, MEANS_CURRENT, MEANS_TX, MEANS_NOTHING_HERE };

static const struct vfo_word {
    const char *name;
    enum meaning meaning;
    bool ambiguous;
} vfo_words[] = {
    { "VFOA", MEANS_A, false },
    { "VFOB", MEANS_B, false },
    { "Main", MEANS_A, false },
    { "Sub", MEANS_B, false },
    { "MainA", MEANS_A, false },
    { "MainB", MEANS_B, false },
    { "currVFO", MEANS_CURRENT, false },
    { "RX", MEANS_CURRENT, false },
    { "TX", MEANS_TX, false },
    { "VFO", MEANS_CURRENT, true },
    { "None", MEANS_CURRENT, true },
    { "MEM", MEANS_NOTHING_HERE, true },
    { "VFOC", MEANS_NOTHING_HERE, false },
    { "SubA", MEANS_NOTHING_HERE, false },
    { "SubB", MEANS_NOTHING_HERE, false },
};

const char rigctld_other_modes[] = "None ECSSUSB ECSSLSB FAX SAM SAL SAH DSB PKTAM AM-D P25 D-STAR "
                                   "DPMR NXDN-VN NXDN-N DCR AMN PSK PSKR C4FM SPEC CWN IQ PKTFMN";
const char rigctld_levels[] =
    "PREAMP ATT VOXDELAY AF RF SQL IF APF NR PBT_IN PBT_OUT CWPITCH RFPOWER MICGAIN KEYSPD NOTCHF "
    "COMP AGC BKINDL BAL METER VOXGAIN ANTIVOX SLOPE_LOW SLOPE_HIGH BKIN_DLYMS RAWSTR SWR ALC "
    "STRENGTH RFPOWER_METER RFPOWER_METER_WATTS COMP_METER VD_METER ID_METER NOTCHF_RAW "
    "MONITOR_GAIN NB TEMP_METER BAND_SELECT USB_AF AGC_TIME";
const char rigctld_funcs[] =
    "FAGC NB COMP VOX TONE TSQL SBKIN FBKIN ANF NR AIP APF MON MN RF ARO LOCK MUTE VSC REV SQL ABM "
    "BC MBC RIT AFC SATMODE SCOPE RESUME TBURST TUNER XIT NB2 CSQL AFLT ANL BC2 DUAL_WATCH "
    "DIVERSITY DSQL SCEN TRANSCEIVE SPECTRUM SEND_MORSE SEND_VOICE_MEM OVF_STATUS SYNC";
const char rigctld_vfo_ops[] =
    "CPY XCHG FROM_VFO TO_VFO MCL UP DOWN BAND_UP BAND_DOWN LEFT RIGHT TUNE TOGGLE";
const char rigctld_scans[] = "MEM SLCT PRIO PROG DELTA VFO PLT STOP";

static const struct vfo_word *find_vfo(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(vfo_words); i++) {
        if (strcmp(vfo_words[i].name, name) == 0)
            return &vfo_words[i];
    }
    return NULL;
}

bool rigctld_is_vfo_name(const char *word, bool vfo_mode)
{
    const struct vfo_word *found = find_vfo(word);

    return found && (vfo_mode || !found->ambiguous);
}

bool rigctld_begins_vfo_name(const char *start, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(vfo_words); i++) {
        if (strncmp(vfo_words[i].name, start, length) == 0)
            return true;
    }
    return false;
}

int rigctld_parse_vfo(const char *name, enum vfo current, enum vfo tx, enum vfo *vfo)
{
    const enum vfo meanings[] = {
        [MEANS_A] = VFO_A,
        [MEANS_B] = VFO_B,
        [MEANS_CURRENT] = current,
        [MEANS_TX] = tx,
    };

    *vfo = current;
    if (*name == '\0')
        return RPRT_OK;
    const struct vfo_word *found = find_vfo(name);
    if (!found)
        return RPRT_INVALID;
    if (found->meaning == MEANS_NOTHING_HERE)
        return RPRT_NOT_AVAILABLE;
    *vfo = meanings[found->meaning];
    return RPRT_OK;
}

const char *rigctld_vfo_name(enum vfo vfo)
{
    return vfo == VFO_A ? "VFOA" : "VFOB";
}

bool rigctld_lists(const char *list, const char *word)
{
    for (const char *at = list; *at; at += *at == ' ') {
        size_t length = strcspn(at, " ");

        if (strncmp(at, word, length) == 0 && word[length] == '\0')
            return true;
        at += length;
    }
    return false;
}

int rigctld_refusal(const char *list, const char *word)
{
    return rigctld_lists(list, word) ? RPRT_NOT_AVAILABLE : RPRT_INVALID;
}
