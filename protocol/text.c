#include "protocol/text.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns where `count` more bytes and a terminator fit. */
static char *make_room(struct text *text, size_t count)
{
    size_t needed = text->length + count + 1;

    if (!text->data || needed > text->capacity) {
        text->capacity = needed < 64 ? 128 : needed * 2;
        text->data = must_realloc(text->data, text->capacity);
    }
    return text->data + text->length;
}

void text_add_bytes(struct text *text, const void *bytes, size_t count)
{
    char *end = make_room(text, count);

    if (count > 0)
        memcpy(end, bytes, count);
    end[count] = '\0';
    text->length += count;
}

void text_add(struct text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(struct text *text, char character)
{
    char *end = make_room(text, 1);

    end[0] = character;
    end[1] = '\0';
    text->length++;
}

void text_printf(struct text *text, const char *format, ...)
{
    for (size_t wanted = 0;;) {
        char *end = make_room(text, wanted);
        size_t room = text->capacity - text->length;
        va_list args;

        va_start(args, format);
        int written = vsnprintf(end, room, format, args);
        va_end(args);
        assert(written >= 0);
        wanted = (size_t)written;
        if (wanted < room) {
            text->length += wanted;
            return;
        }
    }
}

const char *text_string(const struct text *text)
{
    return text->data ? text->data : "";
}

void text_drop_front(struct text *text, size_t count)
{
    assert(count <= text->length);
    if (count == 0)
        return;
    text->length -= count;
    memmove(text->data, text->data + count, text->length + 1);
}

void text_clear(struct text *text)
{
    text_drop_front(text, text->length);
}

void text_free(struct text *text)
{
    free(text->data);
    *text = (struct text){ 0 };
}
