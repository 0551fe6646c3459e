#include "daemon/io/lock_holder.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "protocol/utf8.h"

bool process_name(long pid, char holder[LOCK_HOLDER_SIZE])
{
    char path[40];
    char name[32] = "another program";

    if (pid == getpid()) {
        string_copy(holder, LOCK_HOLDER_SIZE, "another radio in this configuration");
        return true;
    }
    string_format(path, sizeof path, "/proc/%ld/comm", pid);
    FILE *file = fopen(path, "re");
    bool seen = file && fgets(name, sizeof name, file);

    if (file)
        fclose(file);
    name[strcspn(name, "\n")] = '\0';
    utf8_make_printable(name);
    string_format(holder, LOCK_HOLDER_SIZE, "%s (process %ld)", name, pid);
    return seen;
}

bool lock_holder_find(const struct stat *file, char holder[LOCK_HOLDER_SIZE])
{
    FILE *locks = fopen("/proc/locks", "re");
    char wanted[64], line[256], pid[16], place[64];
    bool found = false;

    if (!locks)
        return false;
    string_format(wanted, sizeof wanted, "%02x:%02x:%" PRIu64, major(file->st_dev),
                  minor(file->st_dev), (uint64_t)file->st_ino);
    /* "1: FLOCK  ADVISORY  WRITE 412 00:05:87 0 EOF" */
    while (!found && fgets(line, sizeof line, locks))
        found = sscanf(line, "%*s FLOCK %*s %*s %15s %63s", pid, place) == 2 &&
                strcmp(place, wanted) == 0;
    fclose(locks);
    if (found)
        process_name(strtol(pid, NULL, 10), holder);
    return found;
}
