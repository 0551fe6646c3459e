/* Saves a feature's file after each change, one save at a time, and answers whoever made the change
 * once it is on disk. Changes that come during a save share the next one. */
#pragma once

#include "daemon/station/feature.h"
#include "daemon/station/kept_file.h"

struct saver_ops {
    /* A save begins: writes the file with every change so far, and notes what that is. */
    void (*write)(void *context, struct text *file);
    /* That is on disk. */
    void (*saved)(void *context);
    /* It is not. Later changes were made on top of it, so all go back to what the disk holds. The
     * cause may be reworded. */
    void (*take_back)(void *context, struct outcome *cause);
};

/* Lives inside its feature, which opens `file`. With no disk, each save succeeds. */
struct saver {
    struct kept_file file;

    struct radio *radio;
    const struct saver_ops *ops;
    void *context;
    struct tickets next_save, this_save;
    bool dirty, saving;
    struct timer timer;
};

void saver_init(struct saver *saver, const struct feature_host *host, const struct saver_ops *ops,
                void *context);
void saver_release(struct saver *saver);

/* Returns the tickets that are answered once the change is on disk. It only starts a timer. */
struct tickets *saver_changed(struct saver *saver);

bool saver_is_busy(const struct saver *saver);
