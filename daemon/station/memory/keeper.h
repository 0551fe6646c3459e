/* Keeps a radio's memories on disk. A change shows at once, and is answered once it is saved. If
 * the save fails, the memories go back to what the disk holds. */
#pragma once

#include "daemon/station/feature.h"
#include "daemon/station/kept_file.h"
#include "daemon/station/memory/bank.h"

struct keeper {
    const struct feature_host *host;
    struct bank bank; /* with every change so far */
    struct kept_file file;

    /* The keeper's own. */
    struct bank being_saved, on_disk;
    struct tickets next_save, this_save;
    bool dirty, saving;
    struct timer timer;
};

/* Reads the file now. */
void keeper_init(struct keeper *keeper, const struct feature_host *host);
void keeper_release(struct keeper *keeper);

/* To be asked before `bank` is changed. */
bool keeper_check_writable(const struct keeper *keeper, struct outcome *outcome);

/* `bank` has changed. The tickets are answered once that is on disk. It only starts a timer. */
struct tickets *keeper_changed(struct keeper *keeper);

bool keeper_is_busy(const struct keeper *keeper);
