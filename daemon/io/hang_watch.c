#include "daemon/io/hang_watch.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/io/failsafe.h"
#include "daemon/io/log.h"

#define TICK (250 * MILLISECONDS)

static struct {
    uv_mutex_t lock; /* for the next four */
    bool running, answered;
    unsigned holds;
    nanos timeout;

    uv_cond_t wake;
    uv_async_t ping;
    pthread_t thread;
    clockid_t loop_cpu;
    int loop_stat; /* the loop's thread in /proc, or -1 */
} watch = { .lock = PTHREAD_MUTEX_INITIALIZER };

static void on_ping(uv_async_t *ping UNUSED)
{
    uv_mutex_lock(&watch.lock);
    watch.answered = true;
    uv_mutex_unlock(&watch.lock);
}

static nanos loop_cpu_time(void)
{
    struct timespec used = { 0 };

    clock_gettime(watch.loop_cpu, &used);
    return used.tv_sec * SECONDS + used.tv_nsec;
}

static bool loop_is_runnable(void)
{
    char stat[64] = "";

    if (pread(watch.loop_stat, stat, sizeof stat - 1, 0) < 0)
        return false;
    const char *name_end = strrchr(stat, ')');

    return name_end && strncmp(name_end, ") R", 3) == 0;
}

/* The loop may hold the log's lock, or be stuck on a full pipe. */
static void give_up(void)
{
    static const char notice[] =
        "error: shackd has hung for hang_timeout with a radio on the air; unkeying and aborting\n";
    struct pollfd log = { .fd = STDERR_FILENO, .events = POLLOUT };

    if (poll(&log, 1, 0) == 1) {
        ssize_t ignored UNUSED = write(STDERR_FILENO, notice, sizeof notice - 1);
    }
    abort();
}

/* Waits a tick, and returns how much of it counts against the loop. That is never the time by the
 * clock: the process may have been stopped, or the loop kept waiting for a processor. */
static nanos wait_a_tick(void)
{
    nanos cpu_before = loop_cpu_time();

    if (uv_cond_timedwait(&watch.wake, &watch.lock, TICK) == 0)
        return 0;
    return loop_is_runnable() ? loop_cpu_time() - cpu_before : TICK;
}

static void *keep_watch(void *argument UNUSED)
{
    nanos hung_for = 0;

    uv_mutex_lock(&watch.lock);
    while (watch.running) {
        if (watch.holds == 0) {
            hung_for = 0;
            uv_cond_wait(&watch.wake, &watch.lock);
            continue;
        }
        if (hung_for >= watch.timeout)
            give_up();
        watch.answered = false;
        uv_async_send(&watch.ping);
        hung_for += wait_a_tick();
        if (watch.answered)
            hung_for = 0;
    }
    uv_mutex_unlock(&watch.lock);
    return NULL;
}

static void release_resources(void)
{
    uv_close((uv_handle_t *)&watch.ping, NULL);
    uv_cond_destroy(&watch.wake);
    if (watch.loop_stat >= 0)
        close(watch.loop_stat);
}

void hang_watch_start(uv_loop_t *loop, nanos timeout)
{
    watch.timeout = timeout;
    watch.running = true;
    watch.loop_stat = open("/proc/thread-self/stat", O_RDONLY | O_CLOEXEC);
    pthread_getcpuclockid(pthread_self(), &watch.loop_cpu);
    uv_cond_init(&watch.wake);
    uv_async_init(loop, &watch.ping, on_ping);

    int error = failsafe_start_thread(&watch.thread, keep_watch, NULL);
    if (error != 0) {
        watch.running = false;
        release_resources();
        log_warning("cannot start a thread: %s; a hang would leave a radio keyed", strerror(error));
    }
}

void hang_watch_set_timeout(nanos timeout)
{
    uv_mutex_lock(&watch.lock);
    watch.timeout = timeout;
    uv_mutex_unlock(&watch.lock);
}

void hang_watch_stop(void)
{
    if (!watch.running)
        return;
    uv_mutex_lock(&watch.lock);
    watch.running = false;
    uv_cond_signal(&watch.wake);
    uv_mutex_unlock(&watch.lock);
    pthread_join(watch.thread, NULL);
    release_resources();
}

void hang_watch_hold(void)
{
    uv_mutex_lock(&watch.lock);
    if (watch.holds++ == 0 && watch.running)
        uv_cond_signal(&watch.wake);
    uv_mutex_unlock(&watch.lock);
}

void hang_watch_release(void)
{
    uv_mutex_lock(&watch.lock);
    watch.holds--;
    uv_mutex_unlock(&watch.lock);
}

bool hang_watch_is_held(void)
{
    return watch.holds > 0;
}
