#include "daemon/setup/saving.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define COPIES_MAX 1000

static bool fail(struct outcome *why, const char *path, int error)
{
    return outcome_fail(why, REASON_STORAGE, "cannot write %s: %s; choose another place%s", path,
                        strerror(error), error == EACCES ? ", or use sudo" : "");
}

/* A link stays, and the file behind it is replaced. */
static void follow_links(const char *path, char real_path[PATH_MAX])
{
    if (!realpath(path, real_path))
        string_copy(real_path, PATH_MAX, path);
}

bool saving_is_possible(const char *path, struct outcome *why)
{
    char folder[PATH_MAX];
    struct stat status;
    bool exists = stat(path, &status) == 0;

    if (!exists && errno != ENOENT)
        return fail(why, path, errno);
    if (path[strlen(path) - 1] == '/' || (exists && !S_ISREG(status.st_mode)))
        return outcome_fail(why, REASON_STORAGE, "%s is not a plain file; name one, as in my.conf",
                            path);
    follow_links(path, folder);
    for (char *slash; (slash = strrchr(folder, '/'));) {
        slash[slash == folder] = '\0';
        if (eaccess(folder, W_OK | X_OK) == 0)
            return true;
        if (errno != ENOENT || slash == folder)
            break;
    }
    return fail(why, path, errno);
}

static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0755);
        *slash = '/';
    }
}

/* The new file is for the same readers as the old one. Returns 0 or an errno value. */
static int fill(int fd, const struct text *contents, const struct stat *old)
{
    for (size_t done = 0; done < contents->length;) {
        ssize_t count = write(fd, contents->data + done, contents->length - done);

        if (count < 0)
            return errno;
        done += (size_t)count;
    }
    if (old && fchown(fd, old->st_uid, old->st_gid) < 0 && errno != EPERM)
        return errno;
    return fchmod(fd, old ? old->st_mode & 0777 : 0644) < 0 || fsync(fd) < 0 ? errno : 0;
}

static int keep_copy(const char *path, char copy[PATH_MAX])
{
    struct stat status;

    for (int number = 1; number <= COPIES_MAX; number++) {
        string_format(copy, PATH_MAX, "%s.old-%d", path, number);
        if (lstat(copy, &status) == 0)
            continue;
        /* Some file systems have no hard links. */
        return link(path, copy) == 0 || rename(path, copy) == 0 ? 0 : errno;
    }
    return EEXIST;
}

bool saving_write(const char *path, const struct text *contents, char copy[PATH_MAX],
                  struct outcome *why)
{
    char target[PATH_MAX], temporary[PATH_MAX];
    struct stat old;

    copy[0] = '\0';
    follow_links(path, target);
    make_folders(target);
    string_format(temporary, sizeof temporary, "%s.XXXXXX", target);
    int fd = mkostemp(temporary, O_CLOEXEC);
    if (fd < 0)
        return fail(why, path, errno);

    bool replaces = stat(target, &old) == 0;
    int error = fill(fd, contents, replaces ? &old : NULL);

    close(fd);
    if (!error && replaces)
        error = keep_copy(target, copy);
    if (!error && rename(temporary, target) < 0)
        error = errno;
    if (error)
        unlink(temporary);
    return !error || fail(why, path, error);
}
