/* Checks the certificate of a logbook's server. libwebsockets' own check goes by a global that each
 * new context changes, gives no cause, and mistakes IPv6 addresses. */
#pragma once

#include <openssl/ssl.h>

#include "protocol/reports/wavelog.h"

struct trust {
    const char *host;
    const char *authorities; /* PEM; NULL for the system's */
    bool greeted, verified;
    int error; /* X509_V_OK, or why the certificate was refused */
};

/* `trust` outlives the result, and is filled in by the handshake. NULL on failure. */
SSL_CTX *trust_create_context(struct trust *trust);

/* For a trust with an error. */
void trust_explain(const struct trust *trust, struct verdict *verdict);
