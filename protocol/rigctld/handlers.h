/* The handlers that the table of verbs names. */
#pragma once

#include "protocol/rigctld/verbs.h"

/* tuning.c */
verb_handler serve_set_freq, serve_get_freq, serve_set_mode, serve_get_mode, serve_set_vfo,
    serve_get_vfo, serve_set_split, serve_get_split, serve_set_split_freq, serve_get_split_freq,
    serve_set_split_mode, serve_get_split_mode, serve_set_split_freq_mode,
    serve_get_split_freq_mode, serve_set_rit, serve_get_rit, serve_set_xit, serve_get_xit,
    serve_set_step, serve_get_step, serve_set_shift, serve_get_shift, serve_set_shift_size,
    serve_get_shift_size, serve_get_tone, serve_get_vfo_info, serve_set_lock_mode,
    serve_get_lock_mode;

/* controls.c */
verb_handler serve_set_ptt, serve_get_ptt, serve_get_dcd, serve_set_func, serve_get_func,
    serve_set_level, serve_get_level, serve_set_powerstat, serve_get_powerstat, serve_power_to_mw,
    serve_mw_to_power, serve_chk_vfo, serve_set_vfo_opt, serve_acknowledge, serve_quit;

/* operating.c */
verb_handler serve_set_memory, serve_get_memory, serve_vfo_op, serve_scan;

/* dump.c */
verb_handler serve_dump_state, serve_dump_caps, serve_get_info, serve_get_rig_info;

/* What dump_state and dump_caps say that the handlers serve. */
#define FUNC_BITS (UINT64_C(1) << 16 | UINT64_C(1) << 24 | UINT64_C(1) << 31)
#define FUNC_NAMES "LOCK RIT XIT "
#define VFO_OP_BITS "0x19ff"
#define VFO_OP_NAMES "CPY XCHG FROM_VFO TO_VFO MCL UP DOWN BAND_UP BAND_DOWN TUNE TOGGLE "
#define SCAN_NAMES "MEM SLCT PROG VFO STOP "

/* Whole Hz: some clients read no fractions. */
long long whole_hz(freq_t freq);
