#include "daemon/io/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "protocol/utf8.h"

const char *const log_level_names[] = { "error", "warning", "info", "debug", "trace", NULL };

static enum log_level threshold = LOG_INFO;
static log_sink *current_sink;

void log_set_level(enum log_level level)
{
    threshold = level;
}

bool log_wants(enum log_level level)
{
    return level <= threshold;
}

void log_set_sink(log_sink *sink)
{
    current_sink = sink;
}

__attribute__((format(printf, 2, 0))) static void emit(enum log_level level, const char *format,
                                                       va_list args)
{
    char message[1024];

    vsnprintf(message, sizeof message, format, args);
    utf8_make_printable(message);
    if (current_sink)
        current_sink(level, message);
    else
        fprintf(stderr, "%s: %s\n", log_level_names[level], message);
}

void log_at(enum log_level level, const char *format, ...)
{
    va_list args;

    if (!log_wants(level))
        return;
    va_start(args, format);
    emit(level, format, args);
    va_end(args);
}

void log_always(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    emit(LOG_INFO, format, args);
    va_end(args);
}
