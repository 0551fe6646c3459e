/* A shack with access in front of it, and clients that claim to come from any address. */
#pragma once

#include "daemon/net/access/access.h"
#include "tests/unit/support/check.h"
#include "tests/unit/support/shack.h"

#define ON_HF "'radio':'hf'"
#define ON_RB "'radio':'rb'"

struct guarded {
    struct shack *shack;
    struct access *access;
    struct peer *owner; /* on loopback */
};

/* The radios are hf, which holds its transmitter for a client that leaves, and rb. `rules` are the
 * [access] sections. */
struct guarded guarded_create(const char *rules);
void guarded_destroy(struct guarded *guarded);
void guarded_reload(struct guarded *guarded, const char *rules);

/* Ends every client, and reads the tokens from the disk again. */
void guarded_restart(struct guarded *guarded);

struct peer *json_from(struct guarded *guarded, const char *address, bool encrypted);
struct peer *rigctld_from(struct guarded *guarded, const char *address);

/* Tunes hf into a band, and keys it. */
void key_hf(struct guarded *guarded, struct peer *peer);
/* After time enough for an unkey. */
bool hf_transmits(struct guarded *guarded);
