/* The signals that scans have heard: pushed as they begin and end, and the newest kept. */
#pragma once

#include "daemon/station/feature.h"

struct heard;

/* All zeroes is empty. */
struct activity {
    struct heard *ring; /* SCAN_LOG_MAX of them, once there is one */
    uint64_t total;
    bool open; /* the newest has not ended */
    nanos began;
};

void activity_begin(struct activity *activity, const struct feature_host *host,
                    const struct channel *channel);

/* Does nothing unless a signal has begun. */
void activity_end(struct activity *activity, const struct feature_host *host);

/* The newest `limit`, oldest first. */
void activity_json(const struct activity *activity, size_t limit, struct text *out,
                   const char *key);

void activity_free(struct activity *activity);
