/* A disk in memory, whose saves take a little virtual time. */
#pragma once

#include "daemon/io/clock.h"
#include "daemon/io/disk.h"

struct memory_disk {
    struct disk disk;
    struct clock *clock;
    struct memory_file *files;
    struct memory_save *under_way;
    unsigned saves; /* that succeeded */
    bool full;      /* saves fail */
};

struct memory_disk *memory_disk_create(struct clock *clock);

/* NULL if there is no such file. One that is set aside gets ".damaged" after its name. */
const char *memory_disk_read(const struct memory_disk *disk, const char *name);
void memory_disk_write(struct memory_disk *disk, const char *name, const char *contents);

/* A power cut: the saves under way never end. */
void memory_disk_cut_power(struct memory_disk *disk);
