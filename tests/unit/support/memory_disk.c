#include "tests/unit/support/memory_disk.h"

#include <stdlib.h>
#include <string.h>

#define SAVE_TIME (20 * MILLISECONDS)

struct memory_file {
    struct memory_file *next;
    char name[128];
    char *contents;
};

struct memory_save {
    struct memory_save *next;
    struct memory_disk *disk;
    char name[128];
    char *contents;
    disk_saved *done;
    void *context;
    struct timer timer;
};

static struct memory_disk *of(struct disk *disk)
{
    return CONTAINER_OF(disk, struct memory_disk, disk);
}

static struct memory_file *find(const struct memory_disk *disk, const char *name)
{
    struct memory_file *file = disk->files;

    while (file && strcmp(file->name, name) != 0)
        file = file->next;
    return file;
}

const char *memory_disk_read(const struct memory_disk *disk, const char *name)
{
    const struct memory_file *file = find(disk, name);

    return file ? file->contents : NULL;
}

void memory_disk_write(struct memory_disk *disk, const char *name, const char *contents)
{
    struct memory_file *file = find(disk, name);
    char *copy = must_strdup(contents);

    if (!file) {
        file = must_alloc(sizeof *file);
        string_copy(file->name, sizeof file->name, name);
        file->next = disk->files;
        disk->files = file;
    }
    free(file->contents);
    file->contents = copy;
}

static enum disk_result load(struct disk *disk, const char *name, struct text *contents,
                             struct outcome *outcome UNUSED)
{
    const char *found = memory_disk_read(of(disk), name);

    if (found)
        text_add(contents, found);
    return found ? DISK_LOADED : DISK_ABSENT;
}

static bool set_aside(struct disk *disk, const char *name, struct text *new_path,
                      struct outcome *outcome)
{
    struct memory_file *file = find(of(disk), name);

    if (of(disk)->full || !file)
        return outcome_fail(outcome, REASON_STORAGE, "cannot rename %s", name);
    text_printf(new_path, "%s.damaged", name);
    string_copy(file->name, sizeof file->name, new_path->data);
    return true;
}

static void drop(struct memory_disk *disk, struct memory_save *save)
{
    struct memory_save **link = &disk->under_way;

    while (*link != save)
        link = &(*link)->next;
    *link = save->next;
    timer_stop(&save->timer);
    free(save->contents);
    free(save);
}

static void finish_save(void *context)
{
    struct memory_save save = *(struct memory_save *)context;
    struct outcome outcome = outcome_ok;

    if (save.disk->full) {
        outcome_set(&outcome, REASON_STORAGE, "cannot write %s: the disk is full", save.name);
    } else {
        memory_disk_write(save.disk, save.name, save.contents);
        save.disk->saves++;
    }
    drop(save.disk, context);
    save.done(save.context, &outcome);
}

static void start_save(struct disk *disk, const char *name, const struct text *contents,
                       disk_saved *done, void *context)
{
    struct memory_disk *self = of(disk);
    struct memory_save *save = must_alloc(sizeof *save);

    *save = (struct memory_save){
        .next = self->under_way, .disk = self, .done = done, .context = context
    };
    string_copy(save->name, sizeof save->name, name);
    save->contents = must_strdup(text_string(contents));
    self->under_way = save;
    timer_init(&save->timer, self->clock, finish_save, save);
    timer_start(&save->timer, SAVE_TIME);
}

void memory_disk_cut_power(struct memory_disk *disk)
{
    while (disk->under_way)
        drop(disk, disk->under_way);
}

static void destroy(struct disk *disk)
{
    memory_disk_cut_power(of(disk));
    for (struct memory_file *file = of(disk)->files, *next; file; file = next) {
        next = file->next;
        free(file->contents);
        free(file);
    }
    free(of(disk));
}

struct memory_disk *memory_disk_create(struct clock *clock)
{
    static const struct disk_ops ops = { load, set_aside, start_save, destroy };
    struct memory_disk *disk = must_alloc(sizeof *disk);

    disk->disk.ops = &ops;
    disk->clock = clock;
    return disk;
}
