/* The keys of [daemon] that concern the web panel, and the certificate that they name. */
#pragma once

#include <openssl/x509.h>

#include "daemon/config/key_group.h"

#define HOST_NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._"
#define HOST_NAME_SEPARATORS " \t,"

struct web_config {
    struct setting_file web_certificate, web_key;
    char web_hosts[SETTING_TEXT_SIZE];
};

extern const struct key_group web_keys;

/* All zeroes is none. */
struct web_identity {
    X509 *certificate;
    STACK_OF(X509) * chain;
    EVP_PKEY *key;
};

/* Both read PEM. On failure nothing is left to free, and *blamed is the key of the faulty part. */
bool web_identity_parse(const char *certificates, const char *key, struct web_identity *identity,
                        const char **blamed, struct outcome *outcome);
bool web_owners_identity(const struct web_config *web, struct web_identity *identity,
                         const char **blamed, struct outcome *outcome);

/* The signature schemes that its key can make, as OpenSSL lists them. NULL for an unknown kind. */
const char *web_identity_signatures(const struct web_identity *identity);

void web_identity_free(struct web_identity *identity);
