#include "daemon/io/open_error.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NAME_SIZE 64

/* These read the files themselves, because getgrgid and getpwuid may wait for a network. */
static void name_group(gid_t id, char name[NAME_SIZE])
{
    FILE *file = fopen("/etc/group", "re");

    string_format(name, NAME_SIZE, "%u", (unsigned)id);
    if (!file)
        return;
    for (const struct group *group; (group = fgetgrent(file));) {
        if (group->gr_gid == id)
            string_copy(name, NAME_SIZE, group->gr_name);
    }
    fclose(file);
}

static void name_own_user(char name[NAME_SIZE])
{
    FILE *file = fopen("/etc/passwd", "re");
    uid_t id = geteuid();

    string_copy(name, NAME_SIZE, "USER");
    if (!file)
        return;
    for (const struct passwd *user; (user = fgetpwent(file));) {
        if (user->pw_uid == id)
            string_copy(name, NAME_SIZE, user->pw_name);
    }
    fclose(file);
}

static void explain_denial(struct outcome *why, const char *path)
{
    const mode_t group_access = S_IRGRP | S_IWGRP;
    char group[NAME_SIZE], user[NAME_SIZE];
    struct stat status;

    if (stat(path, &status) < 0 || (status.st_mode & group_access) != group_access) {
        outcome_set(why, REASON_OFFLINE,
                    "cannot open %s: permission denied; give shackd's user read and write access, "
                    "with a udev rule for instance",
                    path);
        return;
    }
    name_group(status.st_gid, group);
    name_own_user(user);
    outcome_set(why, REASON_OFFLINE,
                "cannot open %s: it belongs to group %s; run \"sudo usermod -aG %s %s\" and log in "
                "again",
                path, group, group, user);
}

static const char *cause_and_fix(int error)
{
    switch (error) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return "it is not there; plug it in, or correct the path";
    case EBUSY:
    case EWOULDBLOCK:
        return "another program is using it; stop that program";
    case EPERM:
        return "the system forbids it; under systemd, allow it with DeviceAllow=";
    default:
        return NULL;
    }
}

void explain_open_error(struct outcome *why, const char *path, const char *kind, int error)
{
    if (error == EACCES)
        explain_denial(why, path);
    else if (error == ENOTTY || error == EISDIR)
        outcome_set(why, REASON_OFFLINE, "cannot open %s: it is not %s; correct the path", path,
                    kind);
    else if (cause_and_fix(error))
        outcome_set(why, REASON_OFFLINE, "cannot open %s: %s", path, cause_and_fix(error));
    else
        outcome_set(why, REASON_OFFLINE, "cannot open %s: %s; check that it is %s and is connected",
                    path, strerror(error), kind);
}
