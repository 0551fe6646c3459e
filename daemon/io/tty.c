#include "daemon/io/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "daemon/io/open_error.h"

#define PTY_MAJOR_FIRST 136
#define PTY_MAJOR_LAST 143
#define MODEM_OUTPUTS (TIOCM_RTS | TIOCM_DTR)

bool tty_set_modem_lines(const struct tty *tty, int which, int high)
{
    int lower = which & ~high;
    int lift = which & high;

    return (!lower || ioctl(tty->fd, TIOCMBIC, &lower) == 0) &&
           (!lift || ioctl(tty->fd, TIOCMBIS, &lift) == 0);
}

/* The steps below return 0 or an errno value. */
static int error_of(enum sp_return result)
{
    return result == SP_OK ? 0 : result == SP_ERR_FAIL ? errno : EINVAL;
}

/* libserialport refuses a pseudo-terminal. */
static int open_pty(struct tty *tty, const char *path)
{
    tty->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    return tty->fd < 0 ? errno : 0;
}

static int open_port(struct tty *tty, const char *path, int idle_high)
{
    if (sp_get_port_by_name(path, &tty->port) != SP_OK) {
        tty->port = NULL;
        return ENOTTY;
    }
    int error = error_of(sp_open(tty->port, SP_MODE_READ_WRITE));

    /* The kernel has raised both lines, even if a later step of sp_open failed. */
    sp_get_port_handle(tty->port, &tty->fd);
    if (tty->fd >= 0)
        tty_set_modem_lines(tty, MODEM_OUTPUTS, idle_high);
    return error;
}

static int take_for_ourselves(const struct tty *tty)
{
    if (fcntl(tty->fd, F_SETFD, FD_CLOEXEC) < 0 || flock(tty->fd, LOCK_EX | LOCK_NB) < 0)
        return errno;
    /* On a pseudo-terminal TIOCEXCL would outlive the close. */
    return tty->port && ioctl(tty->fd, TIOCEXCL) < 0 ? errno : 0;
}

static int set_port_format(struct sp_port *port, struct serial_format format)
{
    struct sp_port_config *config;

    if (sp_new_config(&config) != SP_OK)
        return ENOMEM;
    sp_set_config_baudrate(config, format.baud);
    sp_set_config_bits(config, 8);
    sp_set_config_parity(config, SP_PARITY_NONE);
    sp_set_config_stopbits(config, format.stop_bits == 2 ? 2 : 1);
    sp_set_config_xon_xoff(config, SP_XONXOFF_DISABLED); /* sp_new_config leaves it as garbage */
    int error = error_of(sp_set_config(port, config));
    sp_free_config(config);
    return error;
}

/* libserialport cannot clear CRTSCTS, and in some versions clears HUPCL. */
static int set_modes(const struct tty *tty, struct serial_format format, int idle_high)
{
    struct termios modes;

    if (tcgetattr(tty->fd, &modes) < 0)
        return errno;
    cfmakeraw(&modes);
    modes.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    modes.c_cflag &= ~(tcflag_t)(CRTSCTS | HUPCL);
    modes.c_cflag |= CLOCAL | CREAD;
    /* HUPCL lowers the lines however the process ends, which would key an active-low one. */
    if (!idle_high)
        modes.c_cflag |= HUPCL;
    if (!tty->port && format.baud > 0 && cfsetspeed(&modes, (speed_t)format.baud) < 0)
        return errno;
    return tcsetattr(tty->fd, TCSANOW, &modes) < 0 ? errno : 0;
}

int tty_set_format(const struct tty *tty, struct serial_format format, int idle_high)
{
    int error = tty->port && format.baud > 0 ? set_port_format(tty->port, format) : 0;

    return error ? error : set_modes(tty, format, idle_high);
}

static int configure(const struct tty *tty, struct serial_format format, int idle_high)
{
    int error = tty_set_format(tty, format, idle_high);

    /* Once more, since leaving a rate of 0 raises both lines. */
    if (tty->port && !tty_set_modem_lines(tty, MODEM_OUTPUTS, idle_high) && error == 0 &&
        errno != ENOTTY && errno != EINVAL)
        error = errno;
    tcflush(tty->fd, TCIFLUSH);
    return error;
}

static void release(struct tty *tty)
{
    if (tty->port && tty->fd >= 0)
        sp_close(tty->port);
    else if (tty->fd >= 0)
        close(tty->fd);
    if (tty->port)
        sp_free_port(tty->port);
    *tty = (struct tty){ .fd = -1 };
}

/* All that can be learnt without opening it, which would pulse its modem lines. */
static bool inspect(const char *path, char real_path[PATH_MAX], bool *is_pty, struct outcome *why)
{
    struct stat status;

    if (!realpath(path, real_path) || stat(real_path, &status) < 0) {
        explain_open_error(why, path, "a serial port", errno);
        return false;
    }
    if (!S_ISCHR(status.st_mode)) {
        explain_open_error(why, path, "a serial port", ENOTTY);
        return false;
    }
    *is_pty = major(status.st_rdev) >= PTY_MAJOR_FIRST && major(status.st_rdev) <= PTY_MAJOR_LAST;
    return true;
}

/* sp_open closes the port again if a later step fails, so only the error tells how far it got. */
static bool comes_before_the_open(int error)
{
    return error == ENOENT || error == ENODEV || error == ENXIO || error == EACCES ||
           error == EPERM || error == EBUSY || error == EMFILE || error == ENFILE;
}

enum open_result tty_open(struct tty *tty, const char *path, struct serial_format format,
                          int idle_high, struct outcome *why)
{
    char real_path[PATH_MAX];
    bool is_pty = false;

    *tty = (struct tty){ .fd = -1 };
    if (!inspect(path, real_path, &is_pty, why))
        return OPEN_FAILED;
    int error = is_pty ? open_pty(tty, real_path) : open_port(tty, real_path, idle_high);
    if (error == 0)
        error = take_for_ourselves(tty);
    if (error == 0)
        error = configure(tty, format, idle_high);
    if (error == 0)
        return OPEN_DONE;

    bool pulsed = !is_pty && (tty->fd >= 0 || !comes_before_the_open(error));
    release(tty);
    if (error == EINVAL)
        outcome_set(why, REASON_OFFLINE, "cannot set %s to %d baud; choose another rate or adapter",
                    path, format.baud);
    else
        explain_open_error(why, path, "a serial port", error);
    return pulsed ? OPEN_FAILED_LATE : OPEN_FAILED;
}

void tty_close(struct tty *tty)
{
    /* A pseudo-terminal never waits, and its other end may still want the last bytes. */
    if (tty->port)
        tcflush(tty->fd, TCOFLUSH);
    release(tty);
}
