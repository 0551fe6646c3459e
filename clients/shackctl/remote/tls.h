/* The client's side of TLS, from bytes to bytes. It touches no socket. */
#pragma once

#include "clients/shackctl/remote/target.h"

/* Adds the opening to `wire`. `target` must outlast it. */
struct tls *tls_create(const struct target *target, struct text *wire);
void tls_destroy(struct tls *tls);

/* Takes what came from the wire, adds what it says to `plain`, and any answer to `wire`. Fails with
 * REASON_DENIED if the certificate is not the target's. */
bool tls_receive(struct tls *tls, const char *bytes, size_t count, struct text *plain,
                 struct text *wire, struct outcome *outcome);

/* The handshake is over, and the certificate has been accepted. Only then may anything be sent. */
bool tls_is_ready(const struct tls *tls);
void tls_send(struct tls *tls, const struct text *plain, struct text *wire);

/* Of the certificate that was shown, accepted or not. Empty until then. */
const char *tls_fingerprint(const struct tls *tls);
