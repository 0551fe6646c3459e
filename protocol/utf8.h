/* Checks on UTF-8, for text that comes from outside. */
#pragma once

#include "protocol/base.h"

/* The length of the well-formed character at the start of `bytes`, or 0 if there is none. */
size_t utf8_char_length(const char *bytes, size_t count);

bool utf8_is_valid(const char *bytes, size_t count);

/* Puts '?' for each control character and malformed byte, so that the string is one safe line. */
void utf8_make_printable(char *string);

/* Removes the start of a character that was cut short at the end of the string. */
void utf8_drop_partial_end(char *string);
