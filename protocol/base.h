/* What every other file leans on: time, allocation and bounded strings. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member) \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define UNUSED __attribute__((unused))

/* A length of time, or a moment on the monotonic clock. */
typedef int64_t nanos;

#define MICROSECONDS INT64_C(1000)
#define MILLISECONDS INT64_C(1000000)
#define SECONDS INT64_C(1000000000)
#define NEVER INT64_MAX

/* These abort when memory runs out, which idles the keying lines. must_alloc gives zeroes. */
void *must_alloc(size_t size) __attribute__((returns_nonnull, malloc));
void *must_realloc(void *old, size_t size) __attribute__((returns_nonnull));
char *must_strdup(const char *text) __attribute__((returns_nonnull, malloc));

/* These always terminate `to`, and cut what does not fit at a whole UTF-8 character. */
void string_copy(char *to, size_t size, const char *from);
void string_format(char *to, size_t size, const char *format, ...) PRINTF_LIKE(3);
