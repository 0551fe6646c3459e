/* The files in state_dir, behind an interface that tests can keep in memory. */
#pragma once

#include "protocol/outcome.h"
#include "protocol/text.h"

enum disk_result { DISK_LOADED, DISK_ABSENT, DISK_FAILED };

typedef void disk_saved(void *context, const struct outcome *outcome);

struct disk;

struct disk_ops {
    /* These two block, so they are only for the start of shackd or of a radio. */
    enum disk_result (*load)(struct disk *disk, const char *name, struct text *contents,
                             struct outcome *outcome);
    /* Renames a file that cannot be used to a name that is free, and gives the new path. */
    bool (*set_aside)(struct disk *disk, const char *name, struct text *new_path,
                      struct outcome *outcome);

    /* Replaces the file whole or not at all, off the loop. `done` comes later, once the contents
     * would survive a power cut. The contents are copied. One save a file at a time. */
    void (*save)(struct disk *disk, const char *name, const struct text *contents, disk_saved *done,
                 void *context);

    /* No save may be under way. */
    void (*destroy)(struct disk *disk);
};

struct disk {
    const struct disk_ops *ops;
};
