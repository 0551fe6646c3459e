#include "protocol/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/utf8.h"

static void *must_have(void *memory)
{
    if (!memory) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *must_alloc(size_t size)
{
    return must_have(calloc(1, size ? size : 1));
}

void *must_realloc(void *old, size_t size)
{
    return must_have(realloc(old, size ? size : 1));
}

char *must_strdup(const char *text)
{
    return must_have(strdup(text));
}

void string_copy(char *to, size_t size, const char *from)
{
    size_t length = strnlen(from, size);

    memmove(to, from, length < size ? length + 1 : size - 1);
    if (length == size) {
        to[size - 1] = '\0';
        utf8_drop_partial_end(to);
    }
}

void string_format(char *to, size_t size, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    if (vsnprintf(to, size, format, args) >= (int)size)
        utf8_drop_partial_end(to);
    va_end(args);
}
