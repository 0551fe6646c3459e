/* The certificate that web_port shows: the owner's, or one that is made once and kept. */
#pragma once

#include <uv.h>

#include "daemon/config/web_keys.h"

#define CERTIFICATE_FILE "web-certificate.pem"

/* All zeroes is none. */
struct certificate {
    struct web_identity identity;
    bool own_make;
    struct making *making; /* while it is being read or made */
};

typedef void certificate_done(void *context, struct web_identity *identity,
                              const struct outcome *outcome);

/* Reads the file in `folder`, or makes it, off the loop. With an empty `folder` nothing is kept.
 * `done` takes over the identity. */
void certificate_start_making(struct certificate *certificate, uv_loop_t *loop, const char *folder,
                              certificate_done *done, void *context);

/* Forgets it. A `done` that is owed never comes. */
void certificate_clear(struct certificate *certificate);

bool certificate_has_name(const struct certificate *certificate, const char *name);

/* SHA-256, as browsers show it: "AB:CD:...". */
void certificate_fingerprint(const struct certificate *certificate, struct text *out);
