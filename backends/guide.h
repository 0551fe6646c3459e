/* What `shackd --setup` and the doctor need to know of a model, beyond its tables. Any member may
 * be left out. A probe is the model's own driver, run as far as finding the radio. */
#pragma once

#include "protocol/details.h"

struct guide {
    const char *const *questions; /* the settings that setup asks for; ends with NULL */
    const char *caution;          /* shown before anything is wired */

    /* For a radio that is not read, and so is online whether it is there or not: the state field
     * that appears if it does answer. NULL where, with these settings, it never does. */
    const char *(*proof)(const void *settings);

    /* Turns a copy of the owner's settings into those of a probe. Trial 0 keeps to the owner's way
     * of talking, and the later ones search for another. False if there is no such trial. */
    bool (*trial)(void *settings, unsigned number);

    /* Turns the settings of a trial that was answered into those to recommend. */
    void (*recommend)(void *settings, const void *owners, const struct details *details);

    const char *search_risk; /* what a trial with the wrong settings can do to the radio */
    const char *silence;     /* what to do when no trial is answered */
    const char *unheard;     /* how to check a radio that never answers */
};
