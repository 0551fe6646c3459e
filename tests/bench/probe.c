/* Preloaded into shackd and rigctld alike. It lends pseudo-terminals the modem lines that they
 * lack, and notes in the file $PROBE_LOG when RTS or DTR changes, or a rubidium is sent a word. */
#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define FDS_MAX 1024

static int (*real_ioctl)(int, unsigned long, ...);
static ssize_t (*real_write)(int, const void *, size_t);
static int log_fd;
static int modem_lines[FDS_MAX];

__attribute__((constructor)) static void start(void)
{
    const char *path = getenv("PROBE_LOG");

    real_ioctl = dlsym(RTLD_NEXT, "ioctl");
    real_write = dlsym(RTLD_NEXT, "write");
    log_fd = path ? open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600) : -1;
}

static void note(const char *event)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    dprintf(log_fd, "%s %lld\n", event, now.tv_sec * 1000000000LL + now.tv_nsec);
}

static void set_lines(int fd, int lines)
{
    int changed = modem_lines[fd] ^ lines;

    modem_lines[fd] = lines;
    if (changed & TIOCM_RTS)
        note("rts");
    if (changed & TIOCM_DTR)
        note("dtr");
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list args;

    va_start(args, request);
    int *bits = va_arg(args, int *);
    va_end(args);
    if (fd < 0 || fd >= FDS_MAX)
        return real_ioctl(fd, request, bits);
    if (request == TIOCMGET)
        *bits = modem_lines[fd];
    else if (request == TIOCMSET)
        set_lines(fd, *bits);
    else if (request == TIOCMBIS)
        set_lines(fd, modem_lines[fd] | *bits);
    else if (request == TIOCMBIC)
        set_lines(fd, modem_lines[fd] & ~*bits);
    else
        return real_ioctl(fd, request, bits);
    return 0;
}

ssize_t write(int fd, const void *buf, size_t n)
{
    if (n > 2 && memcmp(buf, "F=", 2) == 0)
        note("word");
    return real_write(fd, buf, n);
}
