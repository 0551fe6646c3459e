/* The scan itself: tune, settle, listen, stay on a signal, go on. */
#pragma once

#include "daemon/station/scan/activity.h"
#include "daemon/station/scan/home.h"
#include "daemon/station/scan/kept_lock_outs.h"
#include "daemon/station/scan/plan.h"

enum scan_phase {
    PHASE_IDLE,
    PHASE_OWES_RETURN, /* the microphone has ended the scan, and is still keyed */
    /* Moving: */
    PHASE_OFFLINE,
    PHASE_TUNING,
    PHASE_ASTRAY, /* not on the channel; it goes on at the timer */
    PHASE_SETTLING,
    PHASE_LISTENING,
    /* On a signal: */
    PHASE_HEARING,
    PHASE_HOLDING, /* it has ended, and an answer may follow */
};

struct scanner {
    const struct feature_host *host;
    struct client client;
    struct kept_lock_outs lock_outs;
    struct activity activity;
    struct scan_home home;

    enum scan_phase phase;
    struct timer timer;
    struct scan_plan plan;
    nanos settle, dwell, resume, max_stay;
    int64_t visits;
    int failures; /* tunings in a row */

    /* The visit in hand. */
    struct channel channel;
    struct ticket *tuning;
    struct outcome tuned;
    freq_t dial_freq; /* what the dial showed once it was tuned */
    nanos tuned_at;
    nanos leave_by; /* however busy the channel is */
};

void scanner_init(struct scanner *scanner, const struct feature_host *host);
void scanner_release(struct scanner *scanner);

bool scanner_is_running(const struct scanner *scanner);
bool scanner_is_moving(const struct scanner *scanner);

/* A scan that is running goes on as it was if this fails. */
bool scanner_start(struct scanner *scanner, const struct client *client,
                   const struct scan_order *order, struct outcome *outcome);

/* Both end it. The first leaves the dial alone; the second returns it if the scan was moving. */
void scanner_end(struct scanner *scanner, const char *why);
void scanner_stop(struct scanner *scanner, const char *why);

/* Goes on to another frequency now. */
void scanner_skip(struct scanner *scanner);

/* Returns the dial, ahead of a command that may end the scan. If that does not, the scan goes on.
 */
bool scanner_step_aside(struct scanner *scanner, struct outcome *outcome);

void scanner_follow(struct scanner *scanner, const struct radio_state *state);
