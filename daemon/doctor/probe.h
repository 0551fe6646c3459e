/* Runs a radio's own driver on its real devices, as far as finding the radio. The driver is given
 * no job, and cannot raise a keying line. These calls block. */
#pragma once

#include "daemon/config/config.h"
#include "protocol/details.h"

struct probe;

struct trial {
    void *settings;    /* the model's own */
    line_mask flipped; /* the lines to take the other way up */

    /* What came of it. */
    bool answered;
    struct outcome why; /* the driver's own words, if it gave the radio up */
    size_t bytes_heard;
    line_mask seen_active, seen_idle;
    struct details details;
};

/* The devices stay open through all trials, so RTS and DTR pulse only once. NULL on failure.
 * A signal that would end the program is held back until probe_close has idled the outputs. */
struct probe *probe_open(const struct radio_config *radio, struct outcome *why);
void probe_close(struct probe *probe);

/* False if no more trials can be made: a device is lost, or a signal is waiting. */
bool probe_try(struct probe *probe, struct trial *trial);

/* Whether a radio with these settings can be heard at all. */
bool probe_can_hear(const struct radio_config *radio);
