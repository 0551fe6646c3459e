#include "daemon/supervisor.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "daemon/io/log.h"

#define MESSAGE_SIZE 1024
#define RETRY_DELAY (100 * MILLISECONDS)
#define BEATS_IN_A_PERIOD 3

struct supervisor {
    int socket; /* -1 when nobody listens */
    struct sockaddr_un address;
    socklen_t address_length;
    char news[MESSAGE_SIZE]; /* the last change, until it has been sent */
    nanos beat_interval;
    struct timer beat, retry;
    bool complained;
};

/* False if it is worth trying again: the socket's queue is often full while the system boots. */
static bool deliver(struct supervisor *supervisor, const char *message)
{
    if (sendto(supervisor->socket, message, strlen(message), MSG_NOSIGNAL,
               (const struct sockaddr *)&supervisor->address, supervisor->address_length) >= 0)
        return true;
    if (errno == EAGAIN || errno == ENOBUFS || errno == EINTR)
        return false;
    if (!supervisor->complained)
        log_warning("cannot reach systemd at NOTIFY_SOCKET: %s", strerror(errno));
    supervisor->complained = true;
    return true;
}

static void send_news(void *context)
{
    struct supervisor *supervisor = context;

    timer_stop(&supervisor->retry);
    if (supervisor->socket >= 0 && !deliver(supervisor, supervisor->news))
        timer_start(&supervisor->retry, RETRY_DELAY);
}

static void send_beat(void *context)
{
    struct supervisor *supervisor = context;
    bool sent = deliver(supervisor, "WATCHDOG=1");

    timer_start(&supervisor->beat, sent ? supervisor->beat_interval : RETRY_DELAY);
}

static void open_socket(struct supervisor *supervisor, const char *name)
{
    size_t length = strlen(name);

    if ((name[0] != '/' && name[0] != '@') || length >= sizeof supervisor->address.sun_path) {
        log_warning("NOTIFY_SOCKET is not the address of a Unix socket: %s", name);
        return;
    }
    supervisor->address.sun_family = AF_UNIX;
    memcpy(supervisor->address.sun_path, name, length);
    if (name[0] == '@')
        supervisor->address.sun_path[0] = '\0';
    supervisor->address_length = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length);
    supervisor->socket = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (supervisor->socket < 0)
        log_warning("cannot make a socket for systemd: %s", strerror(errno));
}

/* 0 if it is not set, or is no number. */
static long long number_from_environment(const char *variable)
{
    const char *text = getenv(variable);
    char *end = NULL;
    long long number = text ? strtoll(text, &end, 10) : 0;

    return number > 0 && *end == '\0' ? number : 0;
}

/* 0 if this process is not watched. */
static nanos watchdog_period(void)
{
    long long microseconds = number_from_environment("WATCHDOG_USEC");

    if (getenv("WATCHDOG_PID") && number_from_environment("WATCHDOG_PID") != getpid())
        return 0;
    return microseconds < NEVER / MICROSECONDS ? microseconds * MICROSECONDS : 0;
}

struct supervisor *supervisor_create(struct clock *clock)
{
    struct supervisor *supervisor = must_alloc(sizeof *supervisor);
    const char *name = getenv("NOTIFY_SOCKET");

    supervisor->socket = -1;
    timer_init(&supervisor->beat, clock, send_beat, supervisor);
    timer_init(&supervisor->retry, clock, send_news, supervisor);
    if (name && name[0])
        open_socket(supervisor, name);
    supervisor->beat_interval = watchdog_period() / BEATS_IN_A_PERIOD;
    if (supervisor->socket >= 0 && supervisor->beat_interval > 0)
        timer_start(&supervisor->beat, supervisor->beat_interval);
    return supervisor;
}

void supervisor_destroy(struct supervisor *supervisor)
{
    if (!supervisor)
        return;
    timer_stop(&supervisor->beat);
    timer_stop(&supervisor->retry);
    if (supervisor->socket >= 0)
        close(supervisor->socket);
    free(supervisor);
}

void supervisor_ready(struct supervisor *supervisor, const char *status)
{
    /* A second line would be read as another message. */
    string_format(supervisor->news, sizeof supervisor->news, "READY=1\nSTATUS=%.*s",
                  (int)strcspn(status, "\n"), status);
    send_news(supervisor);
}

void supervisor_reloading(struct supervisor *supervisor)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    string_format(supervisor->news, sizeof supervisor->news,
                  "RELOADING=1\nMONOTONIC_USEC=%lld\nSTATUS=Reading the configuration again",
                  (long long)((now.tv_sec * SECONDS + now.tv_nsec) / MICROSECONDS));
    send_news(supervisor);
}

void supervisor_stopping(struct supervisor *supervisor)
{
    string_copy(supervisor->news, sizeof supervisor->news,
                "STOPPING=1\nSTATUS=Unkeying and stopping");
    send_news(supervisor);
}
