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

void log_at(enum log_level level, const char *format, ...)
{
    char message[1024];
    va_list args;

    if (!log_wants(level))
        return;
    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    utf8_make_printable(message);
    if (current_sink)
        current_sink(level, message);
    else
        fprintf(stderr, "%s: %s\n", log_level_names[level], message);
}
