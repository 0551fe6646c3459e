/* Shows how a firmware update is going while its request waits for the reply. It stands between the
 * session and its link, and takes the pushed states out of what passes. */
#pragma once

#include "clients/shackctl/session.h"

struct progress {
    struct link link;
    struct link *inner;
    struct session *session;
    bool redraws; /* on a terminal, the bar is drawn over itself */
    bool mid_line;
    bool begun;
    char stage[16];
    int percent, retries;
};

void progress_begin(struct progress *progress, struct session *session);
void progress_end(struct progress *progress);
