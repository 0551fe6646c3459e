/* All the radios, from start to shutdown. It has no I/O of its own, so it runs as well on a virtual
 * clock as on the real one. */
#pragma once

#include "daemon/io/disk.h"
#include "daemon/station/radio.h"

struct station;

/* What the station needs from the world, and what it tells it. */
struct station_host {
    struct clock *clock;
    struct disk *disk; /* NULL: nothing is stored */
    bool safe_only;    /* it is made only to be shut down */
    struct wire *(*make_wire)(void *context, const struct radio_config *config);
    /* For the lines of [daemon], if there are any. */
    struct wire *(*make_own_wire)(void *context, const struct wiring *wiring);

    /* Every radio has been found and unkeyed, or is offline. Not called after a shutdown began. */
    void (*ready)(void *context);
    /* The shutdown has ended, and the station may be destroyed. */
    void (*stopped)(void *context);
    void *context;
};

/* Hears of each change to any radio. It lives inside its owner. Any hook may be NULL. */
struct observer {
    struct observer *next;
    void (*changed)(struct observer *observer, struct radio *radio,
                    const struct radio_state *state);
    void (*announced)(struct observer *observer, struct radio *radio, const char *method,
                      const char *members);
    /* A reload is about to destroy `radio`. `successor` has its name and the new settings, or is
     * NULL. */
    void (*retired)(struct observer *observer, struct radio *radio, struct radio *successor);
    /* A reload has changed the list of radios, or their settings. */
    void (*reloaded)(struct observer *observer);
};

/* It holds `config` for as long as a radio needs it. */
struct station *station_create(struct config *config, const struct station_host *host);
void station_destroy(struct station *station);

struct clock *station_clock(const struct station *station);

/* Ends with NULL. A reload replaces the array. */
struct radio *const *station_radios(const struct station *station);

/* With a NULL name, the only radio. NULL, with the cause, if there is no such radio. */
struct radio *station_find(const struct station *station, const char *name,
                           struct outcome *outcome);

void station_observe(struct station *station, struct observer *observer);
void station_unobserve(struct station *station, struct observer *observer);

void station_client_left(struct station *station, const struct client *client,
                         enum departure departure);

/* Shuts down the radios whose settings differ, and then starts those of `config` that are not
 * running. The others notice nothing. A radio whose unkey or silence is not confirmed stays until
 * it is, and takes no commands. A newer reload overtakes one that is under way. */
void station_reload(struct station *station, struct config *config);

/* Unkeys every radio and stores its state. `stopped` follows. */
void station_shut_down(struct station *station);
