/* One reading of a configuration file: where mistakes go, and what has been spoken for. */
#pragma once

#include "protocol/text.h"

struct claim;
struct named_file;

struct reading {
    const char *path;
    struct text *error;
    struct claim *claims;
    struct named_file *files;
};

/* Writes "FILE:LINE: cause". `mistake` also yields false, so that a check can return it. */
void reading_report(struct reading *reading, int line, const char *format, ...) PRINTF_LIKE(3);
#define mistake(...) (reading_report(__VA_ARGS__), false)

/* Something that can have only one user: a TCP port, a device or a pin. */
struct resource {
    const char *identity; /* the same for every spelling of it */
    const char *name;     /* in messages */
    const char *user;
    int line;
};

/* A mistake if the resource has a user already. */
bool reading_claim(struct reading *reading, struct resource resource);
bool reading_claim_port(struct reading *reading, int port, const char *user, int line);

/* Makes a path absolute, in place. "~/" is the home folder; any other starts at the file's. */
bool reading_resolve_path(struct reading *reading, int line, char *path, size_t size);

void reading_finish(struct reading *reading);
