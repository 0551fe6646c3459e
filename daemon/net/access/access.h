/* Who is connected, and what each may do. */
#pragma once

#include "daemon/net/session.h"

/* Connections with no rights yet. One more closes an older one, so they cannot fill the station. */
#define STRANGERS_MAX 32

struct access;

/* Where a session comes from. */
struct caller {
    const char *address; /* numeric, with no port or brackets, IPv4 unmapped; NULL: this computer */
    bool encrypted;
};

/* `disk` may be NULL. */
struct access *access_create(struct clock *clock, struct disk *disk);
/* Open connections get their new rights at once. */
void access_configure(struct access *access, struct config *config);
/* After the sessions, and before the station. */
void access_destroy(struct access *access);

/* Gives a new session the rights of its address. Until then it has none. */
void access_admit(struct access *access, struct session *session, const struct caller *caller);

/* Whether the address has rights, or may at least log in. NULL is this computer. */
bool access_knows(const struct access *access, const char *address);
/* Whether it may use plain HTTP: it is loopback, or its rule says cleartext = yes. */
bool access_allows_cleartext(const struct access *access, const char *address);
