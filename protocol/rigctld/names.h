/* The words that Hamlib knows. One that shackd lacks is "not available"; any other is "invalid". */
#pragma once

#include "protocol/state.h"

/* Hamlib's return codes. */
enum { RPRT_OK = 0, RPRT_INVALID = -1, RPRT_NOT_AVAILABLE = -11 };

/* Outside VFO mode, names that are also other commands' arguments do not count. */
bool rigctld_is_vfo_name(const char *word, bool vfo_mode);
bool rigctld_begins_vfo_name(const char *start, size_t length);

/* `current` stands for currVFO and for no name, `tx` for TX. Returns a code. */
int rigctld_parse_vfo(const char *name, enum vfo current, enum vfo tx, enum vfo *vfo);
const char *rigctld_vfo_name(enum vfo vfo);

/* Lists of words parted by spaces. */
extern const char rigctld_other_modes[], rigctld_levels[], rigctld_funcs[], rigctld_vfo_ops[],
    rigctld_scans[];

bool rigctld_lists(const char *list, const char *word);

/* The code for a word that shackd does not serve. */
int rigctld_refusal(const char *list, const char *word);
