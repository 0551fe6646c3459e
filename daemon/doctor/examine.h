/* One radio's examination, for the doctor and for setup. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/doctor/doctor.h"
#include "protocol/findings.h"

#define REMEDY_MAX 4
#define SHACKSIM_LINK_ENDING ".pty" /* of the device that setup names for shacksim */

/* The keys that must change for the radio to answer. */
struct remedy {
    size_t count;
    struct {
        const char *key;
        char value[160];
    } changes[REMEDY_MAX];
};

struct examination {
    const char *name;
    const struct wiring *wiring;
    const struct radio_config *radio; /* NULL for the pins of [daemon] */
    enum leave leave;
    bool singled_out; /* the user has named this radio */
    struct findings *findings;

    bool unreachable; /* a device cannot be opened */
    bool served;      /* a running shackd has a device */
    struct remedy remedy;
};

/* Looks, and then probes as far as it has leave to. */
void examine_radio(struct examination *exam);

/* The steps. The first two open no port and take no line. */
void examine_port(struct examination *exam);
void examine_pins(struct examination *exam);
void examine_by_probing(struct examination *exam);

/* Adds a finding for a device that would not open. `error` is an errno value. */
void examine_open_error(struct examination *exam, const char *path, const char *kind, int error);

/* The level of a pin of the Pi's header while the Pi starts. */
bool pi_pin_starts_high(int number);

/* Of "GPIO17" or "17". -1 for any other name. */
int pi_pin_number(const char *name);
