/* The handlers that the table of verbs names. */
#pragma once

#include "protocol/rigctld/verbs.h"

/* tuning.c */
verb_handler serve_set_freq, serve_get_freq, serve_set_mode, serve_get_mode, serve_set_vfo,
    serve_get_vfo, serve_set_split, serve_get_split, serve_set_split_freq, serve_get_split_freq,
    serve_set_split_mode, serve_get_split_mode, serve_set_split_freq_mode,
    serve_get_split_freq_mode, serve_set_rit, serve_get_rit, serve_set_xit, serve_get_xit,
    serve_get_step, serve_get_vfo_info, serve_set_lock_mode, serve_get_lock_mode;

/* controls.c */
verb_handler serve_set_ptt, serve_get_ptt, serve_get_dcd, serve_set_func, serve_get_func,
    serve_set_level, serve_get_level, serve_vfo_op, serve_scan, serve_set_powerstat,
    serve_get_powerstat, serve_power_to_mw, serve_mw_to_power, serve_chk_vfo, serve_set_vfo_opt,
    serve_acknowledge, serve_quit;

/* dump.c */
verb_handler serve_dump_state, serve_dump_caps, serve_get_info, serve_get_rig_info;

/* What dump_state and dump_caps say that the handlers of controls.c serve. */
#define FUNC_BITS (UINT64_C(1) << 24 | UINT64_C(1) << 31)
#define FUNC_NAMES "RIT XIT "

/* Whole Hz: some clients read no fractions. */
long long whole_hz(freq_t freq);
