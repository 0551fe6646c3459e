/* Keeps a radio's lock-outs on disk. A change counts at once, and is taken back if its save fails.
 */
#pragma once

#include "daemon/station/saver.h"
#include "daemon/station/scan/lock_outs.h"

struct kept_lock_outs {
    struct lock_outs now; /* with every change so far */
    struct saver saver;   /* to be told of each */
    struct lock_outs being_saved, on_disk;
};

/* Reads the file now. Releasing the saver ends it. */
void kept_lock_outs_init(struct kept_lock_outs *kept, const struct feature_host *host);
