#include "daemon/io/pseudo_terminal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define PTY_FOLDER "/dev/pts/"

bool pseudo_terminal_open(struct pseudo_terminal *terminal, int access, int baud)
{
    struct termios modes;

    *terminal = (struct pseudo_terminal){ .master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC),
                                          .slave = -1 };
    if (terminal->master < 0 || grantpt(terminal->master) < 0 || unlockpt(terminal->master) < 0 ||
        ptsname_r(terminal->master, terminal->path, sizeof terminal->path) != 0)
        return false;
    terminal->slave = open(terminal->path, access | O_NOCTTY | O_CLOEXEC);
    if (terminal->slave < 0 || tcgetattr(terminal->slave, &modes) < 0)
        return false;
    cfmakeraw(&modes);
    if (baud != 0)
        cfsetspeed(&modes, (speed_t)baud);
    return tcsetattr(terminal->slave, TCSANOW, &modes) == 0;
}

bool link_is_to_pseudo_terminal(const char *link, char target[PATH_MAX])
{
    ssize_t length = readlink(link, target, PATH_MAX - 1);

    target[length > 0 ? length : 0] = '\0';
    return strncmp(target, PTY_FOLDER, strlen(PTY_FOLDER)) == 0;
}

void pseudo_terminal_close(struct pseudo_terminal *terminal, const char *link)
{
    char target[PATH_MAX];

    if (link && link_is_to_pseudo_terminal(link, target) && strcmp(target, terminal->path) == 0)
        unlink(link);
    if (terminal->slave >= 0)
        close(terminal->slave);
    if (terminal->master >= 0)
        close(terminal->master);
}
