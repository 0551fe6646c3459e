/* One of a radio's files in state_dir. What cannot be read is set aside, and never overwritten. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/io/disk.h"

struct kept_file {
    struct disk *disk; /* NULL: nothing is stored */
    char name[RADIO_NAME_SIZE + 32];
    struct outcome damage; /* what was wrong with it at the start, and where it is now */
    bool in_the_way;       /* it is damaged, and could not be set aside */
};

/* Changes nothing if it fails. */
typedef bool file_reader(void *context, const struct text *contents, struct outcome *outcome);

/* Reads RADIO.SUBJECT.json now, if it is there. */
void kept_file_open(struct kept_file *file, struct disk *disk, const char *radio,
                    const char *subject, file_reader *read, void *context);

/* It is on a disk, and writable. */
bool kept_file_is_kept(const struct kept_file *file);
bool kept_file_check_writable(const struct kept_file *file, struct outcome *outcome);

/* Only for a file that is kept. The rules are those of the disk's `save`. */
void kept_file_save(struct kept_file *file, const struct text *contents, disk_saved *done,
                    void *context);
