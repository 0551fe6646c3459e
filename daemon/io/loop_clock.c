#include "daemon/io/loop_clock.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <sys/timex.h>
#include <unistd.h>

struct loop_clock {
    struct clock clock;
    uv_poll_t poll;
    int fd;
    nanos armed_for;
    bool destroyed;
};

static nanos read_time(struct clock *clock UNUSED)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECONDS + now.tv_nsec;
}

static nanos read_utc(struct clock *clock UNUSED, bool *synchronised)
{
    struct timex status = { 0 };
    struct timespec now;

    if (synchronised)
        *synchronised = adjtimex(&status) >= 0 && !(status.status & STA_UNSYNC);
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * SECONDS + now.tv_nsec;
}

/* Never moves the alarm later: waking early once is cheaper than a system call for each restart of
 * a time-out. */
static void wake_at(struct clock *clock, nanos when)
{
    struct loop_clock *self = CONTAINER_OF(clock, struct loop_clock, clock);
    nanos at = when > 0 ? when : 1; /* zero would disarm it */
    struct itimerspec alarm = { .it_value = { (time_t)(at / SECONDS), (long)(at % SECONDS) } };

    if (when >= self->armed_for)
        return;
    self->armed_for = when;
    timerfd_settime(self->fd, TFD_TIMER_ABSTIME, &alarm, NULL);
}

static void on_alarm(uv_poll_t *poll, int status UNUSED, int events UNUSED)
{
    struct loop_clock *self = poll->data;
    uint64_t expirations;

    if (read(self->fd, &expirations, sizeof expirations) < 0)
        return;
    clock_run_until(&self->clock, read_time(&self->clock));
    if (self->destroyed)
        return;
    self->armed_for = NEVER;
    wake_at(&self->clock, clock_next_due(&self->clock));
}

struct clock *loop_clock_create(uv_loop_t *loop)
{
    int fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);

    if (fd < 0)
        return NULL;
    struct loop_clock *self = must_alloc(sizeof *self);
    int status = uv_poll_init(loop, &self->poll, fd);
    if (status < 0) {
        close(fd);
        free(self);
        errno = -status;
        return NULL;
    }
    self->clock.read = read_time;
    self->clock.read_utc = read_utc;
    self->clock.wake_at = wake_at;
    self->fd = fd;
    self->armed_for = NEVER;
    self->poll.data = self;
    uv_poll_start(&self->poll, UV_READABLE, on_alarm);
    return &self->clock;
}

static void on_closed(uv_handle_t *handle)
{
    struct loop_clock *self = handle->data;

    close(self->fd);
    free(self);
}

void loop_clock_destroy(struct clock *clock)
{
    struct loop_clock *self = CONTAINER_OF(clock, struct loop_clock, clock);

    self->destroyed = true;
    clock_release(clock);
    uv_close((uv_handle_t *)&self->poll, on_closed);
}
