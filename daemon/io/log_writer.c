#include "daemon/io/log_writer.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "daemon/io/failsafe.h"
#include "daemon/io/log.h"

#define BUFFER_SIZE (256 * 1024)
#define LINE_SIZE 1100

/* The loop fills one buffer while the thread writes the other. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    pthread_t thread;
    enum { WRITER_STOPPED, WRITER_RUNNING, WRITER_STOPPING } state;
    size_t filling, length;
    unsigned long dropped;
    bool to_journal;
} writer = { .lock = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER };

static char buffers[2][BUFFER_SIZE];

/* systemd names its stream as DEVICE:INODE. A shell that inherits the variable may have sent
 * standard error elsewhere. */
static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];

    if (!stream || fstat(STDERR_FILENO, &status) != 0)
        return false;
    string_format(ours, sizeof ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return strcmp(stream, ours) == 0;
}

static size_t format_line(char line[LINE_SIZE], enum log_level level, const char *message)
{
    static const int syslog_priorities[] = {
        [LOG_ERROR] = 3, [LOG_WARNING] = 4, [LOG_INFO] = 6, [LOG_DEBUG] = 7, [LOG_TRACE] = 7,
    };
    struct timespec now;
    struct tm local;

    if (writer.to_journal) {
        string_format(line, LINE_SIZE, "<%d>%s\n", syslog_priorities[level], message);
        return strlen(line);
    }
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &local);
    string_format(line, LINE_SIZE, "%02d:%02d:%02d.%03d %s: %s\n", local.tm_hour, local.tm_min,
                  local.tm_sec, (int)(now.tv_nsec / MILLISECONDS), log_level_names[level], message);
    return strlen(line);
}

static void write_all(const char *bytes, size_t count)
{
    while (count > 0) {
        ssize_t written = write(STDERR_FILENO, bytes, count);

        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){ .fd = STDERR_FILENO, .events = POLLOUT }, 1, -1);
        } else if (errno != EINTR) {
            return;
        }
    }
}

static void write_drop_notice(unsigned long dropped)
{
    char message[100];
    char line[LINE_SIZE];

    string_format(message, sizeof message,
                  "%lu log messages were dropped: the log is read too slowly", dropped);
    write_all(line, format_line(line, LOG_WARNING, message));
}

/* False once there is nothing more to come. */
static bool write_batch(void)
{
    pthread_mutex_lock(&writer.lock);
    while (writer.length == 0 && writer.state == WRITER_RUNNING)
        pthread_cond_wait(&writer.wake, &writer.lock);
    const char *bytes = buffers[writer.filling];
    size_t count = writer.length;
    unsigned long dropped = writer.dropped;
    writer.filling ^= 1;
    writer.length = 0;
    writer.dropped = 0;
    pthread_mutex_unlock(&writer.lock);

    write_all(bytes, count);
    if (dropped > 0)
        write_drop_notice(dropped);
    return count > 0;
}

static void *run_writer(void *argument UNUSED)
{
    while (write_batch())
        continue;
    return NULL;
}

static void queue_message(enum log_level level, const char *message)
{
    char line[LINE_SIZE];
    size_t count = format_line(line, level, message);

    pthread_mutex_lock(&writer.lock);
    if (writer.dropped > 0 || count > BUFFER_SIZE - writer.length) {
        writer.dropped++;
    } else {
        memcpy(buffers[writer.filling] + writer.length, line, count);
        writer.length += count;
        pthread_cond_signal(&writer.wake);
    }
    pthread_mutex_unlock(&writer.lock);
}

void log_writer_start(void)
{
    if (writer.state != WRITER_STOPPED)
        return;
    tzset();
    writer.to_journal = stderr_is_journal();
    writer.state = WRITER_RUNNING;
    int error = failsafe_start_thread(&writer.thread, run_writer, NULL);
    if (error != 0) {
        writer.state = WRITER_STOPPED;
        log_warning("cannot start the log's thread: %s; a slow log will delay the radios",
                    strerror(error));
        return;
    }
    log_set_sink(queue_message);
}

void log_writer_stop(void)
{
    struct timespec limit;

    if (writer.state != WRITER_RUNNING)
        return;
    pthread_mutex_lock(&writer.lock);
    writer.state = WRITER_STOPPING;
    pthread_cond_signal(&writer.wake);
    pthread_mutex_unlock(&writer.lock);

    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_sec++;
    if (pthread_timedjoin_np(writer.thread, NULL, &limit) != 0) {
        /* The sink stays, since a direct write would stall too. */
        pthread_detach(writer.thread);
        return;
    }
    writer.state = WRITER_STOPPED;
    log_set_sink(NULL);
}
