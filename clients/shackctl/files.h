/* The files that commands read and write. "-" is standard input or output. */
#pragma once

#include "clients/shackctl/session.h"
#include "protocol/text.h"

/* The bytes as they are. A file of more than `limit` bytes is a failure. */
bool file_read(struct session *session, const char *path, size_t limit, struct text *contents);

/* The same, decoded from however an editor saved it to UTF-8 with LF. */
bool file_read_text(struct session *session, const char *path, size_t limit, struct text *contents);

bool file_has_contents(const char *path);

/* A file that exists is replaced whole, or not at all. */
bool file_write(struct session *session, const char *path, const struct text *contents);
