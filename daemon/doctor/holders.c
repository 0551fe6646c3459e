#include "daemon/doctor/holders.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define PTY_MAJOR_FIRST 136
#define PTY_MAJOR_LAST 143

bool port_is_pty(const struct stat *port)
{
    return major(port->st_rdev) >= PTY_MAJOR_FIRST && major(port->st_rdev) <= PTY_MAJOR_LAST;
}

/* The first line of the file that has `part` in it. */
static bool find_line(const char *path, const char *part, char *line, int size)
{
    FILE *file = fopen(path, "re");
    bool found = false;

    while (file && !found && fgets(line, size, file))
        found = strstr(line, part) != NULL;
    if (file)
        fclose(file);
    return found;
}

/* The program at the far end of a pseudo-terminal often keeps the near end open too. */
static bool is_far_end(long pid, const char *real_path)
{
    char pattern[40], wanted[40], line[80];
    glob_t files = { 0 };
    bool found = false;

    string_format(pattern, sizeof pattern, "/proc/%ld/fdinfo/*", pid);
    string_format(wanted, sizeof wanted, "tty-index:\t%s\n", strrchr(real_path, '/') + 1);
    glob(pattern, GLOB_NOSORT, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc && !found; i++)
        found = find_line(files.gl_pathv[i], wanted, line, sizeof line);
    globfree(&files);
    return found;
}

static bool leads_to(const char *link, const char *real_path, const struct stat *port)
{
    char target[PATH_MAX];
    ssize_t length = readlink(link, target, sizeof target - 1);
    struct stat status;

    target[length > 0 ? length : 0] = '\0';
    /* A container's /dev/pts/0 is not ours. */
    return strcmp(target, real_path) == 0 && stat(link, &status) == 0 &&
           (!port_is_pty(port) || status.st_dev == port->st_dev);
}

static bool find_opener(const char *real_path, const struct stat *port,
                        char holder[LOCK_HOLDER_SIZE])
{
    glob_t links = { 0 };
    bool found = false;

    glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc && !found; i++) {
        long pid = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);

        found = leads_to(links.gl_pathv[i], real_path, port) && !is_far_end(pid, real_path) &&
                process_name(pid, holder);
    }
    globfree(&links);
    return found;
}

/* The old way to claim a port, which minicom still uses. */
static bool find_lock_file(const char *real_path, char holder[LOCK_HOLDER_SIZE])
{
    char path[PATH_MAX], line[32];

    string_format(path, sizeof path, "/run/lock/LCK..%s", strrchr(real_path, '/') + 1);
    return find_line(path, "", line, sizeof line) && process_name(strtol(line, NULL, 10), holder);
}

bool port_holder_find(const char *real_path, const struct stat *port, char holder[LOCK_HOLDER_SIZE])
{
    return lock_holder_find(port, holder) || find_opener(real_path, port, holder) ||
           find_lock_file(real_path, holder);
}

bool port_is_console(const struct stat *port)
{
    char wanted[32], line[128];

    string_format(wanted, sizeof wanted, " %u:%u\n", major(port->st_rdev), minor(port->st_rdev));
    return find_line("/proc/consoles", wanted, line, sizeof line);
}
