/* The radio's own functions, and which CPU, CAT mode and firmware can run each. */
#pragma once

#include "backends/ft757gx/options.h"

enum function_id {
    FUNCTION_SPLIT,
    FUNCTION_CLARIFIER,
    FUNCTION_TOGGLE_VFO,
    FUNCTION_VFO_A,
    FUNCTION_VFO_B,
    FUNCTION_BAND_UP,
    FUNCTION_BAND_DOWN,
    FUNCTION_DIAL_LOCK,
    FUNCTION_TOGGLE_RECALL,
    FUNCTION_RECALL,
    FUNCTION_VFO_TO_MEMORY,
    FUNCTION_MEMORY_TO_VFO,
    FUNCTION_SWAP_MEMORY,
    FUNCTION_WRITE_MEMORY,
    FUNCTION_ASSUME_NORMAL,
    FUNCTION_DIAL_SPEEDS,
    FUNCTION_ACCELERATION,
    FUNCTION_FINE_TUNING,
    FUNCTION_AUTOSAVE,
    FUNCTION_WIDEBAND,
    FUNCTION_CB_MODE,
    FUNCTION_CB_CHANNEL,
    FUNCTION_CB_BAND,
    FUNCTION_ID_REPLY,
    FUNCTION_BAUD,
    FUNCTION_RESTART,
    FUNCTION_RESYNC,
    FUNCTION_RESET_EEPROM,
    FUNCTION_UPDATE,
    FUNCTION_COUNT
};

/* Lists them all: first those that may run, then the rest with their refusals. */
void ft757_list_functions(const struct ft757_options *options, struct caps *caps);

/* Fails the job, and is false, unless this firmware runs its function with these arguments. */
bool ft757_admit_function(struct driver_port *port, const struct job *job, enum cat_kind cat,
                          enum firmware firmware);
