/* Keeps a radio's memories on disk. A change shows at once, and is answered once it is saved. If
 * the save fails, the memories go back to what the disk holds. */
#pragma once

#include "daemon/station/memory/bank.h"
#include "daemon/station/saver.h"

struct keeper {
    const struct feature_host *host;
    struct bank bank;   /* with every change so far */
    struct saver saver; /* to be told of each */
    struct bank being_saved, on_disk;
};

/* Reads the file now. */
void keeper_init(struct keeper *keeper, const struct feature_host *host);
void keeper_release(struct keeper *keeper);
