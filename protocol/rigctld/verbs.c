#include "protocol/rigctld/verbs.h"

#include <string.h>

#include "protocol/rigctld/handlers.h"
#include "protocol/rigctld/morse.h"

#define GET VERB_READS
#define LIVE (VERB_READS | VERB_GOES_STALE)
#define BARE VERB_NO_VFO

// clang-format off
static const struct verb verbs[] = {
    { 'f', "get_freq", 0, LIVE, serve_get_freq, { "Frequency" } },
    { 'F', "set_freq", 1, 0, serve_set_freq, { 0 } },
    { 'm', "get_mode", 0, GET, serve_get_mode, { "Mode", "Passband" } },
    { 'M', "set_mode", 2, 0, serve_set_mode, { 0 } },
    { 'v', "get_vfo", 0, GET | BARE, serve_get_vfo, { "VFO" } },
    { 'V', "set_vfo", 1, BARE, serve_set_vfo, { 0 } },
    { 't', "get_ptt", 0, GET, serve_get_ptt, { "PTT" } },
    { 'T', "set_ptt", 1, 0, serve_set_ptt, { 0 } },
    { 's', "get_split_vfo", 0, GET, serve_get_split, { "Split", "TX VFO" } },
    { 'S', "set_split_vfo", 2, 0, serve_set_split, { 0 } },
    { 'i', "get_split_freq", 0, GET, serve_get_split_freq, { "TX Frequency" } },
    { 'I', "set_split_freq", 1, 0, serve_set_split_freq, { 0 } },
    { 'x', "get_split_mode", 0, GET, serve_get_split_mode, { "TX Mode", "TX Passband" } },
    { 'X', "set_split_mode", 2, 0, serve_set_split_mode, { 0 } },
    { 'k', "get_split_freq_mode", 0, GET, serve_get_split_freq_mode,
      { "TX Frequency", "TX Mode", "TX Passband" } },
    { 'K', "set_split_freq_mode", 3, 0, serve_set_split_freq_mode, { 0 } },
    { 'j', "get_rit", 0, GET, serve_get_rit, { "RIT" } },
    { 'J', "set_rit", 1, 0, serve_set_rit, { 0 } },
    { 'z', "get_xit", 0, GET, serve_get_xit, { "XIT" } },
    { 'Z', "set_xit", 1, 0, serve_set_xit, { 0 } },
    { 'n', "get_ts", 0, GET, serve_get_step, { "Tuning Step" } },
    { 'N', "set_ts", 1, 0, serve_set_step, { 0 } },
    { 'r', "get_rptr_shift", 0, GET, serve_get_shift, { "Rptr Shift" } },
    { 'R', "set_rptr_shift", 1, 0, serve_set_shift, { 0 } },
    { 'o', "get_rptr_offs", 0, GET, serve_get_shift_size, { "Rptr Offset" } },
    { 'O', "set_rptr_offs", 1, 0, serve_set_shift_size, { 0 } },
    { 'c', "get_ctcss_tone", 0, GET, serve_get_tone, { "CTCSS Tone" } },
    { 'e', "get_mem", 0, GET, serve_get_memory, { "Memory#" } },
    { 'E', "set_mem", 1, 0, serve_set_memory, { 0 } },
    { 'u', "get_func", 1, GET, serve_get_func, { 0 } },
    { 'U', "set_func", 2, 0, serve_set_func, { 0 } },
    { 'l', "get_level", 1, GET, serve_get_level, { 0 } },
    { 'L', "set_level", 2, 0, serve_set_level, { 0 } },
    { 'G', "vfo_op", 1, 0, serve_vfo_op, { 0 } },
    { 'g', "scan", 2, 0, serve_scan, { 0 } },
    { 'b', "send_morse", 1, BARE | VERB_TAKES_LINE, serve_send_morse, { 0 } },
    { 0xbb, "stop_morse", 0, 0, serve_stop_morse, { 0 } },
    { 0xbc, "wait_morse", 0, 0, serve_wait_morse, { 0 } },
    { 0x8b, "get_dcd", 0, LIVE, serve_get_dcd, { "DCD" } },
    { 0x88, "get_powerstat", 0, GET | BARE, serve_get_powerstat, { "Power Status" } },
    { 0x87, "set_powerstat", 1, BARE, serve_set_powerstat, { 0 } },
    { 0xa3, "get_lock_mode", 0, GET | BARE | VERB_ALWAYS_REPORTS, serve_get_lock_mode, { "Locked" } },
    { 0xa2, "set_lock_mode", 1, BARE, serve_set_lock_mode, { 0 } },
    { 0xf3, "get_vfo_info", 1, LIVE | BARE, serve_get_vfo_info,
      { "Freq", "Mode", "Width", "Split", "SatMode" } },
    { 0xf5, "get_rig_info", 0, LIVE | BARE, serve_get_rig_info, { 0 } },
    { '_', "get_info", 0, GET | BARE, serve_get_info, { "Info" } },
    { '1', "dump_caps", 0, GET | BARE | VERB_ALWAYS_REPORTS, serve_dump_caps, { 0 } },
    { 0x8f, "dump_state", 0, GET | BARE, serve_dump_state, { 0 } },
    { '2', "power2mW", 3, GET | BARE, serve_power_to_mw, { "Power mW" } },
    { '4', "mW2power", 3, GET | BARE, serve_mw_to_power, { "Power [0.0..1.0]" } },
    { 0xf0, "chk_vfo", 0, GET | BARE | VERB_UNFRAMED, serve_chk_vfo, { "ChkVFO" } },
    { 0xf2, "set_vfo_opt", 1, BARE, serve_set_vfo_opt, { 0 } },
    { 0xa5, "client_version", 1, BARE | VERB_TAKES_LINE, serve_acknowledge, { 0 } },
    { 'q', "quit", 0, BARE | VERB_UNFRAMED, serve_quit, { 0 } },
    { 'Q', "quit", 0, BARE | VERB_UNFRAMED, serve_quit, { 0 } },
    { 0, "AOS", 0, BARE, serve_acknowledge, { 0 } },
    { 0, "LOS", 0, BARE, serve_acknowledge, { 0 } },

#define LACKING(code, name, arg_count, flags) { code, name, arg_count, flags, NULL, { 0 } }
    LACKING('C', "set_ctcss_tone", 1, 0),
    LACKING('d', "get_dcs_code", 0, 0),     LACKING('D', "set_dcs_code", 1, 0),
    LACKING(0x91, "get_ctcss_sql", 0, 0),   LACKING(0x90, "set_ctcss_sql", 1, 0),
    LACKING(0x93, "get_dcs_sql", 0, 0),     LACKING(0x92, "set_dcs_sql", 1, 0),
    LACKING('h', "get_channel", 2, BARE),   LACKING('H', "set_channel", 1, BARE),
    LACKING('y', "get_ant", 1, 0),          LACKING('Y', "set_ant", 2, 0),
    LACKING('p', "get_parm", 1, BARE),      LACKING('P', "set_parm", 2, BARE),
    LACKING('a', "get_trn", 0, BARE),       LACKING('A', "set_trn", 1, BARE),
    LACKING(0x8a, "recv_dtmf", 0, 0),       LACKING(0x89, "send_dtmf", 1, 0),
    LACKING(0x8e, "get_twiddle", 0, BARE),  LACKING(0x8d, "set_twiddle", 1, BARE),
    LACKING(0x96, "get_cache", 0, BARE),    LACKING(0x95, "set_cache", 1, BARE),
    LACKING(0xf9, "get_clock", 0, BARE),    LACKING(0xf8, "set_clock", 1, BARE),
    LACKING(0xa1, "get_separator", 0, BARE), LACKING(0xa0, "set_separator", 1, BARE),
    LACKING(0, "get_conf", 1, BARE),        LACKING(0, "set_conf", 2, BARE),
    LACKING(0, "get_gpio", 1, BARE),        LACKING(0, "set_gpio", 2, BARE),
    LACKING(0x94, "send_voice_mem", 1, 0),  LACKING(0, "stop_voice_mem", 0, 0),
    LACKING('w', "send_cmd", 1, BARE | VERB_TAKES_LINE),
    LACKING('W', "send_cmd_rx", 1, BARE | VERB_TAKES_LINE),
    LACKING(0xa4, "send_raw", 1, BARE | VERB_TAKES_LINE),
    LACKING('B', "set_bank", 1, 0),         LACKING('*', "reset", 1, BARE),
    LACKING('3', "dump_conf", 0, BARE),     LACKING(0x97, "uplink", 1, BARE),
    LACKING(0xf4, "get_vfo_list", 0, BARE), LACKING(0xf6, "get_modes", 0, BARE),
    LACKING(0xf7, "get_mode_bandwidths", 1, BARE),
    LACKING(0x8c, "pause", 1, BARE),        LACKING(0x98, "password", 1, BARE),
    LACKING(0xf1, "halt", 0, BARE),         LACKING(0, "hamlib_version", 0, BARE),
};
// clang-format on

const struct verb *rigctld_verb_coded(unsigned char code)
{
    for (size_t i = 0; i < COUNT_OF(verbs) && code != 0; i++) {
        if (verbs[i].code == code)
            return &verbs[i];
    }
    return NULL;
}

const struct verb *rigctld_verb_named(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strncmp(verbs[i].name, name, length) == 0 && verbs[i].name[length] == '\0')
            return &verbs[i];
    }
    return NULL;
}
