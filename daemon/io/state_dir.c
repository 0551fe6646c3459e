#include "daemon/io/state_dir.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FILE_SIZE_MAX ((size_t)16 * 1024 * 1024)
#define SET_ASIDE_MAX 1000

struct state_dir {
    struct disk disk;
    uv_loop_t *loop;
    char *path;
};

/* Holds its own copy of all that the pool's thread touches. */
struct save {
    uv_work_t work;
    struct text directory, path, temporary, contents;
    int error;
    disk_saved *done;
    void *context;
};

static struct text path_of(struct disk *disk, const char *name)
{
    struct text path = { 0 };

    text_printf(&path, "%s/%s", CONTAINER_OF(disk, struct state_dir, disk)->path, name);
    return path;
}

static const char *advice_for(int error)
{
    switch (error) {
    case EACCES:
    case EPERM:
        return "give shackd's user access to it, or choose another state_dir";
    case ENOSPC:
    case EDQUOT:
        return "free some space on that disk";
    case EROFS:
        return "choose a state_dir on a disk that can be written";
    case EIO:
        return "check the disk or the SD card";
    case EFBIG:
    case EISDIR:
    case EINVAL:
        return "move it away";
    default:
        return "check state_dir";
    }
}

static void explain(struct outcome *outcome, const char *verb, const char *path, int error)
{
    outcome_set(outcome, REASON_STORAGE, "cannot %s %s: %s; %s", verb, path,
                error == EINVAL ? "it is not a plain file" : strerror(error), advice_for(error));
}

/* This and the other steps below return 0 or an errno value. */
static int read_all(int fd, struct text *contents)
{
    struct stat status;
    char block[4096];
    ssize_t count;

    if (fstat(fd, &status) < 0)
        return errno;
    if (!S_ISREG(status.st_mode))
        return EINVAL;
    while ((count = read(fd, block, sizeof block)) > 0) {
        text_add_bytes(contents, block, (size_t)count);
        if (contents->length > FILE_SIZE_MAX)
            return EFBIG;
    }
    return count < 0 ? errno : 0;
}

static enum disk_result load(struct disk *disk, const char *name, struct text *contents,
                             struct outcome *outcome)
{
    struct text path = path_of(disk, name);
    int fd = open(path.data, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    int error = fd < 0 ? errno : 0;

    text_clear(contents);
    if (fd >= 0) {
        error = read_all(fd, contents);
        close(fd);
    }
    if (error != 0 && error != ENOENT) {
        text_clear(contents);
        explain(outcome, "read", path.data, error);
    }
    text_free(&path);
    return error == 0 ? DISK_LOADED : error == ENOENT ? DISK_ABSENT : DISK_FAILED;
}

static int rename_to_free_name(const char *path, struct text *new_path)
{
    struct stat status;

    for (int number = 1; number <= SET_ASIDE_MAX; number++) {
        text_clear(new_path);
        text_printf(new_path, "%s.bad%d", path, number);
        if (lstat(new_path->data, &status) < 0)
            return rename(path, new_path->data) < 0 ? errno : 0;
    }
    return EEXIST;
}

static bool set_aside(struct disk *disk, const char *name, struct text *new_path,
                      struct outcome *outcome)
{
    struct text path = path_of(disk, name);
    int error = rename_to_free_name(path.data, new_path);

    if (error != 0)
        explain(outcome, "rename", path.data, error);
    text_free(&path);
    return error == 0;
}

static int sync_directory(const char *path)
{
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd < 0)
        return errno;
    /* Some file systems cannot sync a directory, and say EINVAL. */
    int error = fsync(fd) < 0 && errno != EINVAL ? errno : 0;
    close(fd);
    return error;
}

static int make_directory(const char *path)
{
    struct text parent = { 0 };

    if (access(path, F_OK) == 0)
        return 0;
    if (mkdir(path, 0755) < 0)
        return errno == EEXIST ? 0 : errno;
    text_printf(&parent, "%s/..", path);
    int error = sync_directory(parent.data);
    text_free(&parent);
    return error;
}

/* Makes each directory on the way to `file`, whose name it borrows as scratch space. */
static int make_parents(char *file)
{
    int error = 0;

    for (char *slash = strchr(file + 1, '/'); slash && error == 0; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        error = make_directory(file);
        *slash = '/';
    }
    return error;
}

static int write_and_sync(int fd, const struct text *contents)
{
    for (size_t done = 0; done < contents->length;) {
        ssize_t count = write(fd, contents->data + done, contents->length - done);

        if (count < 0 && errno != EINTR)
            return errno;
        if (count > 0)
            done += (size_t)count;
    }
    return fsync(fd) < 0 ? errno : 0;
}

static int replace_file(const struct save *save)
{
    int fd =
        open(save->temporary.data, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0644);

    if (fd < 0)
        return errno;
    int error = write_and_sync(fd, &save->contents);
    if (close(fd) < 0 && error == 0)
        error = errno;
    if (error == 0 && rename(save->temporary.data, save->path.data) < 0)
        error = errno;
    if (error != 0)
        unlink(save->temporary.data);
    return error != 0 ? error : sync_directory(save->directory.data);
}

static void save_off_loop(uv_work_t *work)
{
    struct save *save = CONTAINER_OF(work, struct save, work);

    /* What could not be loaded again is not saved. */
    save->error = save->contents.length > FILE_SIZE_MAX ? EFBIG : make_parents(save->path.data);
    if (save->error == 0)
        save->error = replace_file(save);
}

static void on_saved(uv_work_t *work, int status UNUSED)
{
    struct save *save = CONTAINER_OF(work, struct save, work);
    struct outcome outcome = outcome_ok;

    if (save->error != 0)
        explain(&outcome, "write", save->path.data, save->error);
    save->done(save->context, &outcome);
    text_free(&save->directory);
    text_free(&save->path);
    text_free(&save->temporary);
    text_free(&save->contents);
    free(save);
}

static void start_save(struct disk *disk, const char *name, const struct text *contents,
                       disk_saved *done, void *context)
{
    struct state_dir *self = CONTAINER_OF(disk, struct state_dir, disk);
    struct save *save = must_alloc(sizeof *save);

    text_add(&save->directory, self->path);
    save->path = path_of(disk, name);
    text_printf(&save->temporary, "%s.new", save->path.data);
    text_add_bytes(&save->contents, text_string(contents), contents->length);
    save->done = done;
    save->context = context;
    uv_queue_work(self->loop, &save->work, save_off_loop, on_saved);
}

static void destroy(struct disk *disk)
{
    struct state_dir *self = CONTAINER_OF(disk, struct state_dir, disk);

    free(self->path);
    free(self);
}

struct disk *state_dir_create(uv_loop_t *loop, const char *path)
{
    static const struct disk_ops ops = {
        .load = load, .set_aside = set_aside, .save = start_save, .destroy = destroy
    };
    struct state_dir *self = must_alloc(sizeof *self);

    *self = (struct state_dir){ .disk.ops = &ops, .loop = loop, .path = must_strdup(path) };
    return &self->disk;
}
