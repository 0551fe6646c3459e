#include "daemon/doctor/places.h"

#include <stdlib.h>
#include <unistd.h>

#include "daemon/doctor/doctor.h"

static void own_place(char path[PATH_MAX])
{
    const char *folder = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");

    if (folder && folder[0] == '/')
        string_format(path, PATH_MAX, "%s/shackd.conf", folder);
    else if (home && home[0] == '/')
        string_format(path, PATH_MAX, "%s/.config/shackd.conf", home);
    else
        string_copy(path, PATH_MAX, "shackd.conf");
}

void place_to_write(char path[PATH_MAX])
{
    own_place(path);
    if (access(path, F_OK) < 0 && access("/etc", W_OK) == 0)
        string_copy(path, PATH_MAX, SYSTEM_CONFIG);
}

void place_to_read(char path[PATH_MAX])
{
    own_place(path);
    if (access(path, F_OK) < 0)
        string_copy(path, PATH_MAX, SYSTEM_CONFIG);
}
