/* A file that says whether a pattern or Morse may be sounding. After a crash it is all that tells a
 * stranded tone, which must go, from a steady output, which must stay. */
#pragma once

#include "daemon/station/feature.h"
#include "daemon/station/kept_file.h"

enum mark { MARK_UNKNOWN, MARK_CLEAR, MARK_RUNNING };

struct marker {
    const struct feature_host *host;
    struct kept_file file;
    enum mark wanted, written;
    bool saving;
};

/* Returns what the last run left. */
enum mark marker_load(struct marker *marker, const struct feature_host *host);

/* Writes only a change. */
void marker_set(struct marker *marker, enum mark mark);
