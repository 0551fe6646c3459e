/* Text as editors save it, turned into the one form that parsers read. */
#pragma once

#include "protocol/text.h"

/* Adds `bytes` to `out` as UTF-8 with LF line ends. Takes UTF-8, UTF-16 and UTF-32 of either byte
 * order, with or without a byte-order mark. A byte that is not UTF-8 is read as Windows-1252. A
 * Ctrl-Z or NUL padding at the end is dropped; other control characters are left to the caller. */
void saved_text_decode(const void *bytes, size_t count, struct text *out);
