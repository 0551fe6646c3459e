/* The station's inside: a berth for each radio, and how a configuration fills them. station.c
 * decides when. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/station/station_lines.h"
#include "daemon/station/store.h"

enum phase { PHASE_STARTING, PHASE_RUNNING, PHASE_STOPPING, PHASE_STOPPED };

/* A radio, and what is kept with it. */
struct berth {
    struct config *config; /* held */
    struct radio *radio;
    struct store *store;
    bool leaving;
    bool detained; /* a reload has gone ahead without it, since it may still be transmitting */
};

struct station {
    struct station_host host;
    size_t count;
    struct berth *berths;
    struct radio **radios;
    struct station_lines *lines; /* may be NULL */
    struct config *next_config;  /* held while a reload waits for the radios that leave */
    bool reload_is_new;          /* none of `next_config` is in force yet */
    struct radio *retiring;      /* no longer among `radios`, but its clients are still leaving */
    struct observer *observers;
    enum phase phase;
    struct timer check, limit;
};

const char *berth_name(const struct berth *berth);
void berth_close(struct berth *berth);

/* Keeps the radios that are not leaving or are detained, retires the others, and starts the rest
 * of `config`. */
void berths_take_config(struct station *station, struct config *config);

/* In station.c. `context` is the station. */
void station_check_soon(void *context);
