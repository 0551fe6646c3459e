/* The changes of a radio's lines, for a trace. All zeroes is none, and holds no memory. */
#pragma once

#include "daemon/io/wire.h"

struct line_change {
    nanos time;
    line_mask active;
};

struct recording {
    struct line_change *changes; /* the first is how the lines stood at the start */
    size_t count, capacity;
    bool running;
    bool full;
    nanos end; /* once it has stopped */
};

void recording_start(struct recording *recording, nanos now, line_mask active);

/* At TRACE_CHANGES_MAX it stops by itself. */
void recording_note(struct recording *recording, nanos now, line_mask active);
void recording_stop(struct recording *recording, nanos now);
void recording_free(struct recording *recording);

/* Adds the JSON member "result", with a page of changes. It must have been started. */
void recording_describe(const struct recording *recording, const struct wiring *wiring, size_t from,
                        nanos now, struct text *out);
