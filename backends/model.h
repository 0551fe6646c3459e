/* A kind of radio, and the table of all kinds. */
#pragma once

#include "backends/driver.h"
#include "backends/guide.h"
#include "backends/simulator.h"

struct server_address {
    const char *host; /* a name or a numeric address */
    int port;
};

struct model {
    const char *name;
    const char *alias; /* another name for it, or NULL */
    struct settings settings;
    const struct line_group *lines; /* its own; may be NULL */

    /* How a simulated radio with these settings is keyed when the configuration does not say. */
    enum ptt_method (*natural_ptt)(const void *settings);

    /* Fills in the driver's half of `caps`, and the serial format, both zeroed by the caller.
     * Fails if the settings contradict each other; *key then names the one to blame. */
    bool (*describe)(const struct driver_setup *setup, struct caps *caps,
                     struct serial_format *serial, const char **key, struct outcome *outcome);

    /* Only for a radio whose bytes go over TCP. Such a radio is keyed in its natural way even when
     * it is not simulated. */
    struct server_address (*server)(const void *settings);

    const struct driver *driver;
    const struct simulator *simulator;
    const struct guide *guide; /* may be NULL */
};

/* Ends with NULL. */
extern const struct model *const models[];

/* Ignores letter case, hyphens and spaces, so "FT-757GX" finds ft757gx. */
const struct model *model_find(const char *name);
