/* Who is connected, and what each may do. */
#pragma once

#include "daemon/net/session.h"

struct access;

/* Where a session comes from. */
struct caller {
    const char *address; /* numeric, with no port or brackets, IPv4 unmapped; NULL: this computer */
    bool encrypted;
};

/* `disk` may be NULL. */
struct access *access_create(struct clock *clock, struct disk *disk);
void access_configure(struct access *access, struct config *config);
void access_destroy(struct access *access);

/* Gives a new session the rights of its address. Until then it has none. */
void access_admit(struct access *access, struct session *session, const struct caller *caller);
