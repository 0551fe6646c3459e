/* One-line messages with levels. Control characters never reach the log. */
#pragma once

#include "backends/port.h"

extern const char *const log_level_names[]; /* "error" to "trace", then NULL */

void log_set_level(enum log_level level);
bool log_wants(enum log_level level);

/* Where finished messages go. The default writes straight to standard error. */
typedef void log_sink(enum log_level level, const char *message);
void log_set_sink(log_sink *sink);

void log_at(enum log_level level, const char *format, ...) PRINTF_LIKE(2);

/* An info message that shows at every level, because scripts wait for it. */
void log_always(const char *format, ...) PRINTF_LIKE(1);

#define log_error(...) log_at(LOG_ERROR, __VA_ARGS__)
#define log_warning(...) log_at(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_at(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LOG_DEBUG, __VA_ARGS__)
#define log_trace(...) log_at(LOG_TRACE, __VA_ARGS__)
