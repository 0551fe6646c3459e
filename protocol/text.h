/* A growing run of bytes. All zeroes is an empty text. */
#pragma once

#include "protocol/base.h"

struct text {
    char *data; /* NULL until something is added; after that, always terminated */
    size_t length;
    size_t capacity;
};

void text_add(struct text *text, const char *string);
void text_add_bytes(struct text *text, const void *bytes, size_t count);
void text_add_char(struct text *text, char character);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2);

/* The contents as a string, never NULL. It lasts until the text next changes. */
const char *text_string(const struct text *text);

void text_drop_front(struct text *text, size_t count);
void text_clear(struct text *text);
void text_free(struct text *text);
